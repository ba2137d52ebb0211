import dimod
import dimod.testing
import numpy as np
import pytest

from qualex.sampler import QualexSampler


def test_it_follows_the_interface_of_dimod():
    dimod.testing.assert_sampler_api(QualexSampler())


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
@pytest.mark.parametrize("dtype", [np.float32, np.float64, object])
def test_its_samples_are_the_lowest_of_the_exact_solver(vartype, dtype):
    labels = ["a", (1, 2), 7, frozenset("xy"), 0, "b", -1, 2.5]
    model = dimod.generators.gnp_random_bqm(labels, 0.7, vartype, random_state=1)
    model = dimod.BinaryQuadraticModel(model, dtype=dtype)
    samples = QualexSampler().sample(model, num_reads=10, beta_range=(0.1, 4))
    dimod.testing.assert_sampleset_energies(samples, model, precision=4)
    exact = np.sort(dimod.ExactSolver().sample(model).record.energy)
    assert np.allclose(samples.record.energy.astype(float), exact[:10].astype(float), atol=1e-5)
    assert samples.vartype is model.vartype and samples.info["status"] == "optimal"


def test_there_is_a_sample_for_each_read():
    sampler = QualexSampler()
    samples = sampler.sample_ising({"a": 1}, {("a", "b"): -1}, num_reads=9)
    assert len(samples) == 9 and samples.first.sample == {"a": -1, "b": -1}
    assert sampler.sample_qubo({(0, 0): -1, (0, 1): 2}).first.energy == -1
    assert sampler.sample(dimod.BinaryQuadraticModel({}, {}, 3, "SPIN")).first.energy == 3
    with pytest.warns(dimod.exceptions.SamplerUnknownArgWarning):
        sampler.sample_qubo({(0, 0): 1}, colour="red")


def test_a_seed_repeats_and_a_start_is_kept():
    model, sampler = dimod.generators.ran_r(1, 90, seed=2), QualexSampler()
    first, second = (sampler.sample(model, num_reads=3, seed=5) for _ in range(2))
    assert (first.record.sample == second.record.sample).all()
    again = sampler.sample(model, num_sweeps=0, initial_states=first)
    assert len(again) == 3 and again.first.energy <= first.first.energy

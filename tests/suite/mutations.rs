//! Damaged files must give an answer or a typed error.

use crate::common::*;
use crate::formats::written;
use qualex::io::{Format, GraphFile, Input, Reader};
use qualex::{Error, Settings};
use rand::RngExt;

/// Gives `bytes` to every reader, and returns how many of them accepted it.
fn read_every_way(bytes: &[u8]) -> usize {
    let (input, reader) =
        (|| Input::stream("in", bytes), || Reader::default().memory_limit(1 << 20));
    let solve = |file: GraphFile| {
        qualex::solve(&file.graph, &Settings::default().max_iterations(20)).map(drop).unwrap()
    };
    let mut pair = read("pair", "1 2\n").unwrap().0;
    let mut results = vec![
        reader().graph(input()).map(solve),
        reader().weights(input(), &mut pair),
        reader().qubo(input()).map(drop),
        reader().max_cut(input()).map(drop),
        reader().edge_clique(input()).map(drop),
        reader().set_packing(input()).map(drop),
        reader().certificate(input()).map(drop),
        #[cfg(feature = "serde")]
        reader().solution(input(), &pair.labels).map(drop),
    ];
    results.extend(
        Format::READABLE.iter().map(|&format| reader().format(format).graph(input()).map(drop)),
    );
    assert!(
        results.iter().all(|result| matches!(result, Ok(()) | Err(Error::Parse { .. }))),
        "{bytes:?}: {results:?}"
    );
    results.iter().flatten().count()
}

#[test]
fn mutated_files_give_an_answer_or_a_typed_error() {
    let file = GraphFile::from(weighted(qualex::generate::gnp(6, 0.6, 1).unwrap(), 1));
    let mut samples: Vec<Vec<u8>> =
        Format::ALL.iter().map(|&format| written(&file, format).0).collect();
    let others = [
        "2 2\n1 1 3\n1 2 -4\n",
        "c x\np qubo 0 2 1 1\n0 0 3\n0 1 -4\n",
        "# vartype=SPIN\n0 0 3\n0 1 -4\n",
        "# ObjectiveOffset 2\n1\n2 1\n1 2 -4\n",
        "1 2\n4 5\n2 1 2\n",
        "a;b\n\"x\";1,5\n",
        "s 2\nv 1\nv 2\n",
        ",a,b\na,0,1\nb,1,0\n",
    ];
    samples.extend(others.map(Vec::from));
    #[cfg(feature = "formats")]
    samples.extend(crate::exports::SAMPLES.map(|(_, text, _)| Vec::from(text)));
    let pieces: [&[u8]; 12] = [
        b"\n",
        b" ",
        b"0",
        b"-",
        b"\"",
        b",",
        b";",
        b"\xff",
        b"\0",
        b"99999",
        b"18446744073709551616",
        b"1e308",
    ];
    let (mut rng, mut accepted) = (rng(1), 0);
    for round in 0..4000 {
        let mut bytes = samples[round % samples.len()].clone();
        for _ in 0..rng.random_range(1..4) {
            let start = rng.random_range(0..=bytes.len());
            let end = bytes.len().min(start + [0, 1, 3, 99][rng.random_range(0..4)]);
            bytes.splice(start..end, pieces[rng.random_range(0..pieces.len())].iter().copied());
        }
        accepted += read_every_way(&bytes);
    }
    assert!(accepted > 1000);
}

//! Finding, weighting and renumbering the graphs of a study.

use anyhow::{Context, Result};
use qualex::Graph;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng, seq::SliceRandom};
use serde::de::DeserializeOwned;
use std::path::Path;

pub fn parse_tsv<Row: DeserializeOwned>(text: &str) -> Result<Vec<Row>> {
    let mut reader =
        csv::ReaderBuilder::new().delimiter(b'\t').comment(Some(b'#')).from_reader(text.as_bytes());
    Ok(reader.deserialize().collect::<csv::Result<_>>()?)
}

/// The DIMACS graph of this name, if the folder has it in any of its usual forms.
pub fn dimacs(folder: &Path, name: &str) -> Result<Option<Graph>> {
    folder.read_dir().with_context(|| folder.display().to_string())?;
    let paths =
        ["clq.b", "clq", "clq.gz"].map(|extension| folder.join(format!("{name}.{extension}")));
    Ok(paths.into_iter().find(|path| path.exists()).map(qualex::io::read_graph).transpose()?)
}

/// The same weighted graph with its vertices in a random order.
pub fn renumbered(graph: Graph, seed: Option<u64>) -> Result<Graph> {
    let Some(seed) = seed else { return Ok(graph) };
    let mut places: Vec<usize> = (0..graph.vertex_count()).collect();
    places.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
    let mut weights = vec![0.0; places.len()];
    places.iter().zip(graph.weights()).for_each(|(&place, &weight)| weights[place] = weight);
    Ok(Graph::from_edges(places.len(), graph.edges().map(|(u, v)| (places[u], places[v])))?
        .with_weights(weights)?)
}

/// `graph` with random integer weights from 1 to `heaviest`.
pub fn randomly_weighted(graph: Graph, heaviest: u32, seed: u64) -> Result<Graph> {
    let (mut rng, n) = (Xoshiro256PlusPlus::seed_from_u64(!seed), graph.vertex_count());
    Ok(graph.with_weights((0..n).map(|_| f64::from(rng.random_range(1..=heaviest))))?)
}

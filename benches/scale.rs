//! The largest and the smallest inputs: reading beside Cliquer, sparse graphs, and the cost of a
//! call. All its graphs are generated.

mod common;

use common::{header, median_seconds, saved};
use qualex::io::{Format, GraphFile, Reader, read_graph, write_graph};
use qualex::{Graph, Settings, generate, solve};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::io::Write;

fn reading() {
    header("edges | reading, s | Cliquer, s | ratio | peak MB");
    for n in [2000, 6325] {
        let graph = generate::gnp(n, 0.5, 1).unwrap();
        let (edges, path) = (graph.edge_count(), saved(graph));
        let ours = median_seconds(5, || read_graph(&path).unwrap());
        let megabytes = common::solve(&path, "--method greedy --time-limit 0").peak_bytes / 1e6;
        // A bad last line makes Cliquer stop when it has read the file.
        writeln!(std::fs::File::options().append(true).open(&path).unwrap(), "e 0 0").unwrap();
        let theirs =
            common::median((0..3).map(|_| common::cliquer(&[], &path, 60).unwrap()).collect());
        println!("| {edges} | {ours:.3} | {theirs:.3} | {:.1} | {megabytes:.0} |", theirs / ours);
    }
}

/// The text of `graph` in a format that the library only reads.
fn foreign_text(graph: &Graph, format: Format) -> String {
    let (n, m) = (graph.vertex_count(), graph.edge_count());
    let edges = |line: fn(usize, usize) -> String| {
        graph.edges().map(|(u, v)| line(u + 1, v + 1)).collect::<String>()
    };
    let nodes = |line: fn(usize) -> String| (1..=n).map(line).collect::<String>();
    let lists = |head: fn(usize, usize) -> usize| {
        let row = |v| graph.neighbors(v).map(|u| format!(" {u}")).collect::<String>();
        (0..n).map(|v| format!("{}{}\n", head(v, graph.degree(v)), row(v))).collect::<String>()
    };
    match format {
        Format::Gset => format!("{n} {m}\n{}", edges(|u, v| format!("{u} {v} 1\n"))),
        Format::Pajek => format!("*Vertices {n}\n*Edges\n{}", edges(|u, v| format!("{u} {v}\n"))),
        Format::Sif => edges(|u, v| format!("v{u} pp v{v}\n")),
        Format::AdjacencyList => lists(|v, _| v),
        Format::Lad => format!("{n}\n{}", lists(|_, degree| degree)),
        Format::Gexf => format!(
            "<gexf><graph>{}{}</graph></gexf>",
            nodes(|v| format!("<node id='{v}'/>\n")),
            edges(|u, v| format!("<edge source='{u}' target='{v}'/>\n"))
        ),
        Format::NodeLink => format!(
            "{{\"nodes\": [{}], \"links\": [{}]}}",
            nodes(|v| format!("{{\"id\": {v}}},")).trim_end_matches(','),
            edges(|u, v| format!("{{\"source\": {u}, \"target\": {v}}},")).trim_end_matches(',')
        ),
        _ => sparse6(graph),
    }
}

fn sparse6(graph: &Graph) -> String {
    let n = graph.vertex_count();
    let (width, mut bits) = (usize::BITS - (n - 1).leading_zeros(), Vec::new());
    let mut put =
        |value: usize, width: u32| bits.extend((0..width).rev().map(|at| (value >> at & 1) as u8));
    put(n, 36);
    for v in 0..n {
        // A vertex beyond the current one is a jump to it, and any other a neighbour.
        let earlier = graph.neighbors(v).take_while(|&u| u < v);
        (v > 0).then_some(v).into_iter().chain(earlier).for_each(|u| put(u, 1 + width));
    }
    bits.resize(bits.len().next_multiple_of(6), 1);
    let character = |six: &[u8]| char::from(63 + six.iter().fold(0, |value, bit| 2 * value + bit));
    format!(":~~{}\n", bits.chunks(6).map(character).collect::<String>())
}

/// Each text format at two sizes, beside DIMACS on the same graph. Those of a matrix get dense graphs.
fn formats() {
    header("format | edges | MB | reading, s | × DIMACS");
    let is_dense = |format: &&Format| matches!(format, Format::Matrix | Format::Graph6);
    let sparse = [100_000, 1_000_000].map(|n| (false, generate::gnp(n, 28.0 / n as f64, 1)));
    let dense = [2000, 6325].map(|n| (true, generate::gnp(n, 0.5, 1)));
    for (wants_dense, graph) in sparse.into_iter().chain(dense) {
        let (file, mut baseline) = (GraphFile::from(graph.unwrap()), f64::NAN);
        let wanted =
            |format: &&Format| **format == Format::Dimacs || is_dense(format) == wants_dense;
        for &format in
            Format::READABLE.iter().filter(wanted).filter(|&&f| f != Format::DimacsBinary)
        {
            let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
            match Format::ALL.contains(&format) {
                true => drop(write_graph(&path, &file, format).unwrap()),
                false => std::fs::write(&path, foreign_text(&file.graph, format)).unwrap(),
            }
            let read = || Reader::default().format(format).graph(&path).unwrap().graph.edge_count();
            let (edges, megabytes) =
                (file.graph.edge_count(), path.metadata().unwrap().len() >> 20);
            let time = median_seconds(3, || assert_eq!(read(), edges));
            baseline = if format == Format::Dimacs { time } else { baseline };
            println!("| {format} | {edges} | {megabytes} | {time:.2} | {:.2} |", time / baseline);
        }
    }
}

fn power_law() {
    header("vertices | edges | weights | reading, s | proof, s | proof / reading | peak MB");
    for n in [100_000, 1_000_000] {
        let graph = generate::power_law(n, 10 * n, 1).unwrap();
        let (edges, path) = (graph.edge_count(), saved(graph));
        for weights in ["unit", "mod:200"] {
            let run = common::solve(&path, &format!("--threads 2 --weights {weights}"));
            assert_eq!(run.answer["status"], "optimal");
            let proof = run.answer["seconds"].as_f64().unwrap();
            let (reading, megabytes) = (run.seconds - proof, run.peak_bytes / 1e6);
            println!(
                "| {n} | {edges} | {weights} | {reading:.3} | {proof:.3} | {:.2} | {megabytes:.0} |",
                proof / reading
            );
        }
    }
}

fn disks() {
    header("vertices | weight | gap, % | s | peak MB");
    for n in [100_000, 1_000_000] {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let weights = (0..n).map(|_| f64::from(rng.random_range(1..=200)));
        let path = saved(generate::disk(n, 12.0, 2).unwrap().with_weights(weights).unwrap());
        let run = common::solve(&path, "--problem independent-set --threads 1");
        let [weight, gap, seconds] =
            ["weight", "gap", "seconds"].map(|field| run.answer[field].as_f64().unwrap());
        println!(
            "| {n} | {weight} | {:.3} | {seconds:.2} | {:.0} |",
            100.0 * gap,
            run.peak_bytes / 1e6
        );
    }
}

fn proofs() {
    header("graph | whole call, to a proof, ms");
    let cases = [
        (
            "G(100, 0.1), weights mod 200",
            generate::gnp(100, 0.1, 1).and_then(|graph| graph.with_modular_weights(200)),
        ),
        (
            "G(100, 0.5), weights mod 200",
            generate::gnp(100, 0.5, 1).and_then(|graph| graph.with_modular_weights(200)),
        ),
        ("johnson32-2-4", generate::johnson(32, 2, 4)),
        ("K1500 less 120 disjoint edges", Graph::from_fn(1500, |u, v| v >= 240 || u / 2 != v / 2)),
    ];
    for (name, graph) in cases {
        let (graph, settings) = (graph.unwrap(), Settings::default().threads(2));
        let time =
            median_seconds(11, || assert_eq!(solve(&graph, &settings).unwrap().gap(), Some(0.0)));
        println!("| {name} | {:.2} |", 1e3 * time);
    }
}

/// Runs the parts that the arguments name, or all.
fn main() {
    let parts: [(&str, fn()); 5] = [
        ("reading", reading),
        ("formats", formats),
        ("power-law", power_law),
        ("disks", disks),
        ("proofs", proofs),
    ];
    parts.iter().filter(|(name, _)| common::is_asked_for(name)).for_each(|(_, part)| part());
}

//! The studies behind the figures in the documentation. Each prints a Markdown table.

mod ablation;
mod best_known;
mod bounds;
mod catalog;
mod cliffs;
mod cliquer;
mod conflict;
mod costs;
mod exhaustive;
mod families;
mod generators;
mod hidden;
mod instances;
mod limits;
mod papers;
mod small_graph;
mod subjects;
mod table;

use anyhow::Result;
use clap::{Parser, Subcommand};
use std::path::PathBuf;

#[derive(Parser)]
#[command(about)]
struct Arguments {
    #[command(subcommand)]
    study: Study,
    /// Also write the table to this file as CSV
    #[arg(long, global = true, value_name = "FILE")]
    csv: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Study {
    /// QUALEX-MS against the optimum on every graph of some sizes (needs nauty's geng)
    Exhaustive(exhaustive::Arguments),
    /// Both exact methods against Cliquer on random graphs (needs cliquer)
    Cliquer {
        #[arg(long, default_value_t = 200)]
        graphs: u64,
    },
    /// Table 1 of the QUALEX-MS paper, on a folder of DIMACS graphs
    Table1(papers::Table1),
    /// Table 2 of the QUALEX-MS paper, on random weighted graphs
    Table2 {
        /// The graphs in each group
        #[arg(long, default_value_t = 50)]
        graphs: u64,
    },
    /// MN/TS beside its paper, on the DIMACS graphs that it solves in under 500,000 moves
    Mnts(papers::Runs),
    /// BQP-PTS beside its paper, on the DIMACS graphs that it solves in under a second
    BqpPts(papers::Runs),
    /// A method against the best known values of the instances in a folder
    BestKnown(best_known::Arguments),
    /// The default method on sparse conflict graphs, beside CHILS, the clique LP and exact solvers
    Conflict(conflict::Arguments),
    /// The default method's bound beside Schrijver's number, on a folder of DIMACS graphs
    Bounds { folder: PathBuf },
    /// The real time of each engine of the default method, over its nominal work
    Costs(costs::Arguments),
    /// The default method beside each of its engines alone, on generated graphs
    Cliffs(cliffs::Arguments),
    /// What the default method loses without each of its engines
    Ablation(ablation::Arguments),
    /// The runs that end late, among time limits from 1 ms on
    Limits(limits::Arguments),
    /// The cliques that a method finds in camouflaged graphs
    Hidden(hidden::Arguments),
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let table = match arguments.study {
        Study::Exhaustive(study) => exhaustive::run(&study),
        Study::Cliquer { graphs } => cliquer::run(graphs),
        Study::Table1(study) => papers::table1(&study),
        Study::Table2 { graphs } => papers::table2(graphs),
        Study::Mnts(study) => papers::mnts(&study),
        Study::BqpPts(study) => papers::bqp_pts(&study),
        Study::BestKnown(study) => best_known::run(&study),
        Study::Conflict(study) => conflict::run(&study),
        Study::Bounds { folder } => bounds::run(&folder),
        Study::Cliffs(study) => cliffs::run(&study),
        Study::Ablation(study) => ablation::run(&study),
        Study::Limits(study) => limits::run(&study),
        Study::Hidden(study) => hidden::run(&study),
        Study::Costs(study) => costs::run(&study),
    }?;
    arguments.csv.map_or(Ok(()), |path| table.save(&path))
}

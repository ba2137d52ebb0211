//! The graph formats, and what each can hold.

use super::compression::Compression;
use crate::named::named_enum;
use std::path::Path;

named_enum! {
    list READABLE
    /// A file format for graphs. Those in [`ALL`](Self::ALL) can be written too.
    "format" Format {
        /// DIMACS text: `p edge n m`, then `n v weight` and `e u v` lines.
        Dimacs = "dimacs",
        /// Binary DIMACS.
        DimacsBinary = "dimacs-binary",
        /// Two ids or names on each line.
        EdgeList = "edge-list",
        /// An edge list with commas or semicolons.
        Csv = "csv",
        /// An edge list with tabs.
        Tsv = "tsv",
        /// Matrix Market.
        MatrixMarket = "matrix-market",
        /// METIS adjacency lists.
        Metis = "metis",
        /// graph6.
        Graph6 = "graph6",
        /// A dense matrix.
        Matrix = "matrix",
        /// GraphML. Reading it needs the feature `formats`.
        GraphMl = "graphml",
        /// GML.
        Gml = "gml",
        /// GEXF, with the feature `formats`.
        Gexf = "gexf",
        /// Pajek.
        Pajek = "pajek",
        /// Node-link or Cytoscape JSON, with the feature `formats`.
        NodeLink = "node-link",
        /// Cytoscape's SIF: a vertex, a relation, and the vertices that it has it with.
        Sif = "sif",
        /// A vertex and its neighbours on each line.
        AdjacencyList = "adjacency-list",
        /// sparse6.
        Sparse6 = "sparse6",
        /// `n m`, then `i j weight`, as in Gset and Biq Mac.
        Gset = "gset",
        /// LAD: `n`, then for each vertex its degree and its neighbours, from 0.
        Lad = "lad",
    }
}

impl Format {
    /// Every format that can be both written and read.
    pub const ALL: &[Self] = &[
        Self::Dimacs,
        Self::DimacsBinary,
        Self::EdgeList,
        Self::Csv,
        Self::Tsv,
        Self::MatrixMarket,
        Self::Metis,
        Self::Graph6,
        Self::Matrix,
        #[cfg(feature = "formats")]
        Self::GraphMl,
        Self::Gml,
    ];

    /// The format that a file's extension suggests, looking past `.gz`, `.xz` and `.bz2`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        Some(match extension(path.as_ref()).as_str() {
            "clq" | "wclq" | "col" | "dimacs" | "mis" | "mwvc" | "grf" => Self::Dimacs,
            "b" => Self::DimacsBinary,
            "txt" | "edges" | "edgelist" | "el" => Self::EdgeList,
            "csv" => Self::Csv,
            "tsv" => Self::Tsv,
            "mtx" | "mm" => Self::MatrixMarket,
            "graph" | "metis" => Self::Metis,
            "g6" | "graph6" => Self::Graph6,
            "mat" | "matrix" | "adj" => Self::Matrix,
            "graphml" => Self::GraphMl,
            "gml" => Self::Gml,
            "gexf" => Self::Gexf,
            "net" | "paj" => Self::Pajek,
            "sif" => Self::Sif,
            "adjlist" => Self::AdjacencyList,
            "lad" => Self::Lad,
            "s6" | "sparse6" => Self::Sparse6,
            _ => return None,
        })
    }

    pub(super) fn holds_weights(self) -> bool {
        matches!(self, Self::Dimacs | Self::DimacsBinary | Self::Metis | Self::GraphMl | Self::Gml)
    }

    pub(super) fn holds_labels(self) -> bool {
        self.is_table() || matches!(self, Self::GraphMl | Self::Gml)
    }

    pub(super) fn is_table(self) -> bool {
        matches!(self, Self::EdgeList | Self::Csv | Self::Tsv)
    }

    pub(super) fn holds_loops(self) -> bool {
        !matches!(self, Self::MatrixMarket | Self::Metis | Self::Graph6 | Self::Matrix)
    }

    /// Keeps what is written small enough to be read back.
    pub(super) fn max_vertices(self) -> usize {
        match self {
            Self::Graph6 | Self::Matrix => 25_000,
            Self::DimacsBinary => 150_000,
            _ => usize::MAX,
        }
    }
}

/// The extension in lower case, before that of any compression.
pub(super) fn extension(path: &Path) -> String {
    let name = path.to_string_lossy().to_lowercase();
    let name = Path::new(Compression::of_name(&name).map_or(&*name, |(_, rest)| rest));
    name.extension().unwrap_or_default().to_string_lossy().into_owned()
}

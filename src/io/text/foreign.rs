//! Formats that are known and not read, so that each is refused by its name.

use crate::io::compression::Compression;

const UNPACK: &str = "unpack it first";
const AS_TABLE: &str = "save the edges as CSV";
pub(in crate::io) const AS_TERMS: &str =
    "write each term as \"i j coefficient\", as dimod's COO does";
pub(in crate::io) const AS_GRAPH: &str = "export it as GraphML, GML or an edge list";

/// How a binary file begins, what it is, and what to do.
const MARKS: &[(&[u8], &str, &str)] = &[
    (b"\xff\xfe\0\0", "UTF-32", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32", "save it as UTF-8"),
    (b"\x28\xb5\x2f\xfd", "a zstd stream", UNPACK),
    (b"\x04\x22\x4d\x18", "an lz4 stream", UNPACK),
    (b"\x1f\x9d", "a compress (.Z) stream", UNPACK),
    (b"\x5d\0\0", "an lzma stream", UNPACK),
    (b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (b"Rar!\x1a", "a RAR archive", UNPACK),
    (b"PK\x05\x06", "an empty zip archive", UNPACK),
    (b"PAR1\x15", "Parquet", AS_TABLE),
    (b"PAR1\0", "Parquet", AS_TABLE),
    (b"ARROW1\0", "Arrow or Feather", AS_TABLE),
    (b"Obj\x01", "Avro", AS_TABLE),
    (b"\x93NUMPY", "a NumPy array (npy)", AS_TABLE),
    (b"\x89HDF", "HDF5", AS_TABLE),
    (b"MATLAB 5.0 MAT", "a MATLAB file", AS_TABLE),
    (b"MATLAB 7.3 MAT", "a MATLAB file", AS_TABLE),
    (b"SQLite format 3\0", "an SQLite database", AS_TABLE),
    (b"X\n\0\0\0", "an R object (rds)", AS_TABLE),
    (b"RDX2\nX", "an R workspace", AS_TABLE),
    (b"RDX3\nX", "an R workspace", AS_TABLE),
    (b"\xd0\xcf\x11\xe0", "an xls or an encrypted workbook", "save it as xlsx or CSV"),
    (b"\x80\x02", "a Python pickle", AS_GRAPH),
    (b"\x80\x03", "a Python pickle", AS_GRAPH),
    (b"\x80\x04", "a Python pickle", AS_GRAPH),
    (b"\x80\x05", "a Python pickle", AS_GRAPH),
    (b"\xe2\x9b\xbe gt", "a graph-tool file", AS_GRAPH),
    (b"DIMOD", "a binary file of dimod", "save the model with to_serializable, as JSON"),
    (b"%PDF-", "PDF", AS_TABLE),
    (b"\x89PNG", "a PNG picture", AS_GRAPH),
    (b"\xff\xd8\xff", "a JPEG picture", AS_GRAPH),
];

/// How a text file begins, in lower case, and what it is.
const OPENINGS: &[(&str, &str)] = &[
    ("leda.graph", "LEDA"),
    ("(tlp ", "Tulip"),
    ("nodedef>", "GDF"),
    ("*node data", "VNA"),
    ("dl n=", "UCINET DL"),
    ("dl n =", "UCINET DL"),
    ("dl, n=", "UCINET DL"),
    ("@nodes", "LEMON"),
    ("33d32945 stp", "SteinLib STP"),
    (">>digraph6<<", "digraph6"),
    ("\\begin{", "LaTeX"),
    ("\\documentclass", "LaTeX"),
];

/// The extensions of text formats that look like edge lists and are not.
const EXTENSIONS: &[(&str, &str)] = &[
    ("tgf", "TGF"),
    ("lgl", "LGL"),
    ("d6", "digraph6"),
    ("dl", "UCINET DL"),
    ("hgr", "an hMETIS hypergraph"),
    ("lp", "an LP model"),
    ("mps", "an MPS model"),
    ("opb", "a pseudo-Boolean (OPB) model"),
    ("wcnf", "a MaxSAT formula (WCNF)"),
    ("cnf", "a SAT formula (CNF)"),
];

fn reason(name: &str, advice: &str) -> String {
    format!("this is {name}, which is not read: {advice}")
}

/// Why unpacked bytes that begin like this are refused.
pub(super) fn binary(start: &[u8]) -> Option<String> {
    if Compression::of_content(start).is_some() {
        return Some(reason("compressed more than twice", UNPACK));
    }
    if matches!(start.get(257..263), Some(b"ustar\0" | b"ustar ")) && start.contains(&0) {
        return Some(reason("a tar archive", UNPACK));
    }
    MARKS
        .iter()
        .find(|(mark, ..)| start.starts_with(mark))
        .map(|(_, name, advice)| reason(name, advice))
}

/// Why a text is refused whose first `words`, in lower case and past any comments, are these.
pub(in crate::io) fn text(words: &str, extension: &str, advice: &str) -> Option<String> {
    let after = |keyword| words.strip_prefix("strict ").unwrap_or(words).strip_prefix(keyword);
    // `graph NAME {`, where the name may be missing or quoted.
    let is_dot = after("graph")
        .or(after("digraph"))
        .and_then(|rest| rest.split_once('{'))
        .is_some_and(|(name, body)| {
            let is_name = !name.trim().contains(' ') || name.trim().starts_with('"');
            is_name && (name.is_empty() || name.starts_with(' ')) && !body.starts_with(['}', '\''])
        });
    let name = (is_dot.then_some("DOT (Graphviz)"))
        .or(model(words))
        .or(OPENINGS.iter().find(|(opening, _)| words.starts_with(opening)).map(|found| found.1))
        .or(EXTENSIONS.iter().find(|(known, _)| extension == *known).map(|found| found.1));
    name.map(|name| reason(name, advice))
}

/// The models of other solvers.
fn model(words: &str) -> Option<&'static str> {
    let has = |phrase: &str| words.starts_with(&phrase[1..]) || words.contains(phrase);
    let sense =
        ["minimize ", "maximize ", "minimise ", "maximise ", "min ", "max ", "min: ", "max: "];
    // A comment of the LP format begins with a backslash.
    let has_sense = sense
        .iter()
        .any(|word| words.starts_with(word) || words.starts_with('\\') && words.contains(word));
    let has_section =
        [" subject to ", " s.t. ", " obj: ", " binaries ", " binary "].into_iter().any(has);
    // The newer WCNF has no header. A hard clause begins with h, and each clause ends in 0.
    let has_hard_clause =
        words.starts_with("h -") && words.contains(" 0 ") || words.contains(" 0 h -");
    if has(" p wcnf ") || has_hard_clause {
        Some("a MaxSAT formula (WCNF)")
    } else if has_sense && has_section {
        Some("an LP model")
    } else if words.starts_with("name ") && words.contains(" rows n ") {
        Some("an MPS model")
    } else {
        words.starts_with("* #variable=").then_some("a pseudo-Boolean (OPB) model")
    }
}

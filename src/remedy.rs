//! The options of reading that settle a doubt. The command line words them as flags, and another
//! front end in its own terms.

/// An option of reading, which a file that is in doubt may need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// The format of the file.
    Format,
    /// Whether the first row is a header.
    Header,
    /// Whether a line that begins with `#` is a comment.
    Comments,
    /// The decimal mark.
    Decimal,
    /// The encoding of the text.
    Encoding,
    /// The columns of the two ends of an edge.
    Columns,
    /// The columns of the coordinates of a point.
    Coordinates,
    /// A test that each edge must pass.
    Where,
    /// The distance within which points are joined.
    Radius,
    /// The column or attribute that weighs the edges.
    EdgeWeights,
    /// Whether variables are bits or spins.
    Vartype,
    /// One model of several.
    Instance,
    /// The most vertices of an edge-weight clique.
    MaxSize,
    /// Whether every graph of the file is to be answered.
    Each,
}

impl Choice {
    /// Its flag on the command line, without the dashes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Format => "format",
            Self::Header => "header",
            Self::Comments => "comments",
            Self::Decimal => "decimal",
            Self::Encoding => "encoding",
            Self::Columns | Self::Coordinates => "columns",
            Self::Where => "where",
            Self::Radius => "radius",
            Self::EdgeWeights => "edge-weights",
            Self::Vartype => "vartype",
            Self::Instance => "instance",
            Self::MaxSize => "max-size",
            Self::Each => "each",
        }
    }
}

/// One way to settle a doubt: an option, a value for it, and what that does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remedy(pub(crate) Choice, pub(crate) &'static str, pub(crate) &'static str);

impl Remedy {
    /// The option to give.
    pub fn choice(&self) -> Choice {
        self.0
    }

    /// Its value. Capitals stand for one that only the user knows, as in `A,B`.
    pub fn value(&self) -> &'static str {
        self.1
    }

    /// The option and its value, as a shell takes them.
    pub(crate) fn as_flag(&self) -> String {
        match self.value() {
            "" => format!("--{}", self.0.name()),
            test if self.0 == Choice::Where => format!("--where '{test}'"),
            value => format!("--{} {value}", self.0.name()),
        }
    }
}

/// What follows a cause in a message, with each option as `spell` writes it.
pub(crate) fn advice(remedies: &[Remedy], spell: &dyn Fn(&Remedy) -> String) -> String {
    let sentence = |remedy: &Remedy| format!("{} {}", spell(remedy), remedy.2);
    match remedies {
        [] => String::new(),
        _ => format!(" ({})", remedies.iter().map(sentence).collect::<Vec<_>>().join("; ")),
    }
}

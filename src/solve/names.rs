//! The enumerations that have a name on the command line, in JSON and in Python.

/// Declares an enum with `name`, `ALL`, `Display`, `FromStr` and serde from one list.
macro_rules! named_enum {
    ($(#[$meta:meta])* $kind:literal $name:ident {
        $($(#[$doc:meta])* $variant:ident = $text:literal,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* #[cfg_attr(feature = "serde", serde(rename = $text))] $variant,)*
        }

        impl $name {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line and in JSON.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                Self::ALL.iter().copied().find(|value| value.name() == text).ok_or_else(|| {
                    let (kind, known) = ($kind, [$($text),*].join(", "));
                    $crate::Error::InvalidArgument(format!("unknown {kind} {text:?}: use one of {known}"))
                })
            }
        }
    };
}
pub(crate) use named_enum;

named_enum! {
    /// How to search.
    #[derive(Default)]
    "method" Method {
        /// Reductions, tabu search, the spectral sweep and branch and bound, sharing one best clique.
        #[default]
        Auto = "auto",
        /// Busygin's trust-region method (Algorithm 4). Takes O(n³) time and needs no limit.
        QualexMs = "qualex-ms",
        /// The greedy stage of QUALEX-MS alone (Algorithms 2 and 3).
        Greedy = "greedy",
        /// The multi-neighbourhood tabu search of Wu, Hao and Glover.
        Mnts = "mnts",
        /// The probabilistic tabu search of Wang, Hao, Glover, Lü and Wu, on a penalty model.
        BqpPts = "bqp-pts",
        /// The edge-based local search of Balaji and Revathi.
        Els = "els",
        /// Branch and bound with bit-parallel colouring. Runs to a proof unless given a limit.
        Exact = "exact",
        /// Östergård's Russian-doll search: plain, slow and single-threaded, to check the others.
        RussianDoll = "russian-doll",
    }
}

named_enum! {
    /// What to search for.
    #[derive(Default)]
    "problem" Problem {
        /// The heaviest set of pairwise adjacent vertices.
        #[default]
        Clique = "clique",
        /// The heaviest set of vertices with no edge among them.
        IndependentSet = "independent-set",
        /// The lightest set that touches every edge: all but the heaviest independent set.
        VertexCover = "vertex-cover",
    }
}

named_enum! {
    /// Why a search ended.
    "status" Status {
        /// The answer is proved to be the best there is.
        Optimal = "optimal",
        /// The method ran to its end without such a proof.
        Finished = "finished",
        /// The answer is at least as good as the target.
        TargetReached = "target-reached",
        /// The time ran out, or the next step would not have fitted in it.
        TimeLimit = "time-limit",
        /// The iterations ran out.
        IterationLimit = "iteration-limit",
        /// A [`CancelHandle`](crate::CancelHandle) stopped it.
        Interrupted = "interrupted",
    }
}

named_enum! {
    /// The part of a method that found an answer.
    "stage" Stage {
        /// The caller's starting solution, or the empty one.
        Start = "start",
        /// A reduction of the graph.
        Preprocessing = "preprocessing",
        /// A greedy construction.
        Greedy = "greedy",
        /// A stationary point of the trust-region problem.
        StationaryPoint = "stationary-point",
        /// A short tabu search from the clique of a stationary point.
        PolishedPoint = "polished-point",
        /// A tabu search or another local search.
        LocalSearch = "local-search",
        /// An exact search.
        BranchAndBound = "branch-and-bound",
    }
}

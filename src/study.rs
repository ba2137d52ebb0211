//! Looking inside the default method. None of this is a stable interface.

pub use crate::search::study::*;
pub use crate::strategy::engine_names;

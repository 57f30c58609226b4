//! What is worked out about a function before it runs: the order of its steps, its loops, and
//! which registers matter where states meet.
//!
//! Only liveness bears on correctness. The rest decides how well states merge.

mod graph;
mod layout;
mod liveness;
mod loops;
mod steering;

pub use layout::{Edge, Layout, Live, LoopShape, Pc, Step, Test};
pub use loops::LoopId;

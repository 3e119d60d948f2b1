//! Single points whose history is a plain value, for a host that owns the memory and never says
//! when it is done with it. A trial is a value too, which the host may commit or forget.

mod cell;
mod history;
mod path;
mod search;

pub(crate) use cell::{Cell, Pose};
pub(crate) use path::{MagneticPath, Spot};
pub(crate) use search::Guess;

//! What an agent should read first, in any layout: five layers within a budget, or a packet on one topic.

mod budget;
mod layers;
mod packet;
mod select;
mod survey;

pub(super) mod api {
    pub use super::budget::ContextPressure;
    pub use super::layers::{Context, ContextFile, ContextReport};
    pub use super::packet::{ContextPacket, ContextPacketReport, PacketItem, PacketLink, PacketMode};
    pub use super::select::ContextNote;
}

//! Where a huge note can be cut, so that a part of it is read as it is within the whole.

use super::wikilink::covered;
use super::{Document, Line, LineKind};
use crate::base::text::lines::lines_from;
use crate::base::text::slice;

impl Document {
    /// Line starts at least `apart` bytes from each other, where no block goes on but a list. The first is 0 and the
    /// last is the end. The blocks of a note take ten times its size, and those between two seams can be let go.
    pub(crate) fn seams(&self, apart: usize) -> Vec<usize> {
        let (text, mut seams) = (self.text.as_str(), vec![0]);
        if text.len() > 4 * apart {
            let (comments, mut after_blank, mut due) = (self.percent_comments(), false, apart);
            for span in lines_from(text, self.body_start()) {
                let line = Line::read(text, span);
                let starts_block = match line.kind {
                    LineKind::Item => after_blank || (line.marker.len() == 1 && !line.text.is_empty()),
                    LineKind::Heading(_) => true,
                    _ => after_blank && slice(text, &line.span).starts_with(char::is_alphanumeric),
                };
                let at = line.span.start;
                if at >= due
                    && starts_block
                    && line.indent() == 0
                    && !self.body().is_opaque(at)
                    && !covered(&comments, at)
                {
                    seams.push(at);
                    due = at + apart;
                }
                after_blank = line.kind == LineKind::Blank;
            }
        }
        seams.push(text.len());
        seams
    }
}

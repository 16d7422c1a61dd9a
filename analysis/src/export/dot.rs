use super::picture::{MARK_COLOUR, Picture};
use super::quoted;

impl Picture {
    /// For Graphviz.
    pub(crate) fn dot(&self) -> String {
        // Graphviz reads HTML entities even in a quoted label.
        let label = |text: &str| quoted(&text.replace('&', "&amp;"));
        let mut text = format!(
            "digraph {{\n  label={}\n  rankdir=LR\n  node [shape=circle]\n  \
             start [label=\"\", shape=none, width=0]\n",
            label(&self.title),
        );
        for (index, circle) in self.circles.iter().enumerate() {
            if circle.is_initial {
                text += &format!("  start -> {index}\n");
            }
            if let Some(name) = &circle.name {
                text += &format!("  {index} [shape=ellipse, label={}]\n", label(name));
            }
            if circle.is_accepting {
                text += &format!("  {index} [shape=doublecircle]\n");
            }
        }
        for arrow in &self.arrows {
            let mark = arrow.is_marked.then(|| format!(", color=\"{MARK_COLOUR}\", penwidth=2.5"));
            let (guard, mark) = (label(&arrow.label), mark.unwrap_or_default());
            text += &format!("  {} -> {} [label={guard}{mark}]\n", arrow.source, arrow.target);
        }
        text + "}\n"
    }
}

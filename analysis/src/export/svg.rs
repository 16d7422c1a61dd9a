//! The drawing. It takes the colour of the text around it and has no style sheet, so that an editor
//! can embed it in any theme.

use super::layout::{Cell, Route, Size, layout};
use super::picture::{Arrow, Circle, MARK_COLOUR, Picture};

const MOST_STATES: usize = 60;
const MOST_EDGES: usize = 400;

/// Of a label, in characters.
const LONGEST_LINE: usize = 28;

const RADIUS: f64 = 16.0;
const LOOP_HEIGHT: f64 = 24.0;
const LINE_HEIGHT: f64 = 15.0;
/// Of one character of a 12-pixel monospace font, with some to spare.
const CHARACTER_WIDTH: f64 = 7.4;

type Point = (f64, f64);

/// The lines of a label.
struct Label(Vec<String>);

impl Label {
    fn new(text: &str) -> Label {
        if text.chars().count() <= LONGEST_LINE {
            return Label(vec![text.to_owned()]);
        }
        let mut lines: Vec<String> = Vec::new();
        for alternative in text.replace(" ∨ ", "\n∨ ").lines() {
            let mut literals = alternative.split(" ∧ ");
            let mut line = literals.next().unwrap_or_default().to_owned();
            for literal in literals {
                if line.chars().count() + literal.chars().count() > LONGEST_LINE {
                    lines.push(std::mem::take(&mut line));
                }
                line += &format!(" ∧ {literal}");
            }
            lines.push(line);
        }
        Label(lines)
    }

    fn size(&self) -> Size {
        let longest = self.0.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        Size {
            width: longest as f64 * CHARACTER_WIDTH,
            above: self.0.len() as f64 * LINE_HEIGHT,
            below: 0.0,
        }
    }

    /// Centred above a point.
    fn draw(&self, (x, y): Point) -> String {
        let line =
            |(index, line): (usize, &String)| text((x, y - 5.0 - index as f64 * LINE_HEIGHT), line);
        self.0.iter().rev().enumerate().map(line).collect()
    }
}

impl Picture {
    /// An error if it is too large to be worth drawing.
    pub(crate) fn svg(&self, legend: &[String]) -> Result<String, String> {
        let (circles, arrows) = (&self.circles, &self.arrows);
        if circles.len() > MOST_STATES || arrows.len() > MOST_EDGES {
            return Err(format!(
                "it has {} states and {} edges: the limit for a drawing is {MOST_STATES} and {MOST_EDGES}",
                circles.len(),
                arrows.len(),
            ));
        }
        let (loops, others): (Vec<&Arrow>, Vec<&Arrow>) =
            arrows.iter().partition(|arrow| arrow.source == arrow.target);
        let loop_of = |state: usize| {
            let own = || loops.iter().filter(move |arrow| arrow.source == state);
            let guards: Vec<&str> = own().map(|arrow| arrow.label.as_str()).collect();
            (!guards.is_empty())
                .then(|| (Label::new(&guards.join(" ∨ ")), own().any(|arrow| arrow.is_marked)))
        };
        let loops: Vec<Option<(Label, bool)>> = (0..circles.len()).map(loop_of).collect();
        let size = |(circle, own): (&Circle, &Option<(Label, bool)>)| {
            let label = own.as_ref().map(|(label, _)| label.size()).unwrap_or_default();
            let name = circle
                .name
                .as_ref()
                .map(|name| Label(vec![name.clone()]).size())
                .unwrap_or_default();
            let above = RADIUS + if own.is_some() { LOOP_HEIGHT + label.above } else { 0.0 };
            Size {
                width: label.width.max(name.width).max(2.0 * RADIUS),
                above,
                below: RADIUS + name.above,
            }
        };
        let labels: Vec<Label> = others.iter().map(|arrow| Label::new(&arrow.label)).collect();
        let edges: Vec<_> = others
            .iter()
            .zip(&labels)
            .map(|(arrow, label)| (arrow.source, arrow.target, label.size()))
            .collect();
        let layout = layout(&circles.iter().zip(&loops).map(size).collect::<Vec<_>>(), &edges);
        let mut body = String::new();
        for (index, (&Cell { x, y, .. }, own)) in layout.states.iter().zip(&loops).enumerate() {
            body += &state((x, y), index, &circles[index]);
            body.extend(
                own.as_ref().map(|(label, is_marked)| marked(self_loop((x, y), label), *is_marked)),
            );
        }
        for ((edge, route), label) in others.iter().zip(&layout.routes).zip(&labels) {
            let line = arrow(layout.states[edge.source], route, layout.states[edge.target]);
            body += &marked(line + &label.draw((route.label.x, route.label.y)), edge.is_marked);
        }
        // The legend stands at the top, which is the part of a large drawing that is seen first.
        let key = Label(legend.to_vec()).size();
        if !legend.is_empty() {
            let line = |(row, line): (usize, &String)| {
                text((4.0, (row + 1) as f64 * LINE_HEIGHT - 3.0), line)
            };
            let lines: String = legend.iter().enumerate().map(line).collect();
            body = format!(
                "<g text-anchor=\"start\">\n{lines}</g>\n<g transform=\"translate(0 {})\">\n{body}</g>\n",
                key.above
            );
        }
        let (width, height) =
            (layout.width.max(key.width + 8.0).ceil(), (layout.height + key.above).ceil());
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" viewBox=\"0 0 {width} {height}\" \
             width=\"{width}\" height=\"{height}\" font-family=\"monospace\" font-size=\"12\" \
             text-anchor=\"middle\" fill=\"currentColor\">\n<title>{}</title>\n{body}</svg>\n",
            escaped(&self.title),
        ))
    }
}

fn marked(drawing: String, is_marked: bool) -> String {
    if !is_marked {
        return drawing;
    }
    format!(
        "<g color=\"{MARK_COLOUR}\" fill=\"currentColor\" stroke-width=\"2.5\" font-weight=\"bold\">\n{drawing}</g>\n"
    )
}

fn state(
    (x, y): Point,
    index: usize,
    Circle { name, is_initial, is_accepting }: &Circle,
) -> String {
    let circle = |radius: f64| {
        format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"none\" stroke=\"currentColor\"/>\n"
        )
    };
    let mut drawing = circle(RADIUS);
    drawing += &match name {
        Some(name) => text((x, y + RADIUS + LINE_HEIGHT - 2.0), name),
        None => text((x, y + 4.0), &index.to_string()),
    };
    if *is_accepting {
        drawing += &circle(RADIUS - 3.5);
    }
    if *is_initial {
        let (from, to) = ((x - RADIUS - 24.0, y), (x - RADIUS, y));
        drawing += &(stroke(&format!("M{} L{}", pair(from), pair(to))) + &head(from, to));
    }
    drawing
}

fn self_loop((x, y): Point, label: &Label) -> String {
    let (foot, top) = (y - RADIUS + 1.5, y - RADIUS - 1.25 * LOOP_HEIGHT);
    let (bend, end) = ((x + 20.0, top), (x + 6.5, foot));
    let path = format!(
        "M{} C{} {} {}",
        pair((x - 6.5, foot)),
        pair((x - 20.0, top)),
        pair(bend),
        pair(end)
    );
    stroke(&path) + &head(bend, end) + &label.draw((x, y - RADIUS - LOOP_HEIGHT + 1.0))
}

/// Straight through each column, and curved in the gaps between them.
fn arrow(source: Cell, route: &Route, target: Cell) -> String {
    let direction = (target.x - source.x).signum();
    let side = |cell: &Cell, towards: f64| (cell.x + towards * cell.width / 2.0, cell.y);
    let (first, last) = (route.cells[0], route.cells[route.cells.len() - 1]);
    // Edges leave a state in a fan that stays clear of its loop.
    let rim = |state: Cell, (x, y): Point| {
        let angle = ((y - state.y) / (x - state.x).abs()).atan().clamp(-0.8, 1.1);
        let along = |distance: f64| {
            (
                state.x + (x - state.x).signum() * distance * angle.cos(),
                state.y + distance * angle.sin(),
            )
        };
        (along(RADIUS), along(RADIUS + 12.0))
    };
    let ((start, mut control), (end, approach)) =
        (rim(source, side(&first, -direction)), rim(target, side(&last, direction)));
    let mut path = format!("M{}", pair(start));
    for cell in &route.cells {
        let (entry, exit) = (side(cell, -direction), side(cell, direction));
        let before = (entry.0 - direction * 11.0, entry.1);
        path += &format!(" C{} {} {} L{}", pair(control), pair(before), pair(entry), pair(exit));
        control = (exit.0 + direction * 11.0, exit.1);
    }
    path += &format!(" C{} {} {}", pair(control), pair(approach), pair(end));
    stroke(&path) + &head(approach, end)
}

fn head(from: Point, tip: Point) -> String {
    let angle = (from.1 - tip.1).atan2(from.0 - tip.0);
    let corner =
        |turn: f64| pair((tip.0 + 8.0 * (angle + turn).cos(), tip.1 + 8.0 * (angle + turn).sin()));
    format!("<path d=\"M{} L{} L{} Z\"/>\n", pair(tip), corner(0.38), corner(-0.38))
}

fn stroke(path: &str) -> String {
    format!("<path d=\"{path}\" fill=\"none\" stroke=\"currentColor\"/>\n")
}

fn text((x, y): Point, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\">{}</text>\n", escaped(content))
}

fn pair((x, y): Point) -> String {
    format!("{x:.1},{y:.1}")
}

/// XML cannot hold control characters in any form.
fn escaped(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

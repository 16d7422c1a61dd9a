//! A layered drawing from left to right.
//!
//! States take the even columns. An edge has a cell of its own in every column that it crosses, and
//! its label is in one of them, so nothing is ever drawn over a state or a label.

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
    pub(super) width: f64,
    /// How far the cell reaches above and below the line that edges follow.
    pub(super) above: f64,
    pub(super) below: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cell {
    pub(super) x: f64,
    pub(super) y: f64,
    /// That of its column.
    pub(super) width: f64,
}

pub(super) struct Route {
    /// From the source to the target, without those two.
    pub(super) cells: Vec<Cell>,
    pub(super) label: Cell,
}

pub(super) struct Layout {
    pub(super) states: Vec<Cell>,
    pub(super) routes: Vec<Route>,
    pub(super) width: f64,
    pub(super) height: f64,
}

const COLUMN_GAP: f64 = 22.0;
const ROW_GAP: f64 = 10.0;
const MARGIN: f64 = 8.0;
/// Leaves room for the arrow into the first state.
const LEFT_MARGIN: f64 = 30.0;

/// `edges` join different states, and have the size of their label.
pub(super) fn layout(states: &[Size], edges: &[(usize, usize, Size)]) -> Layout {
    let ranks = ranks(states.len(), edges);
    let mut sizes = states.to_vec();
    let mut columns = vec![Vec::new(); 2 * ranks.iter().max().unwrap_or(&0) + 1];
    let mut neighbours = vec![Vec::new(); states.len()];
    for (state, rank) in ranks.iter().enumerate() {
        columns[2 * rank].push(state);
    }
    let mut paths = Vec::new();
    for &(source, target, label) in edges {
        let (from, to) = (2 * ranks[source], 2 * ranks[target]);
        let crossed: Vec<usize> =
            if from < to { (from + 1..to).collect() } else { (to + 1..from).rev().collect() };
        let mut path = vec![source];
        for column in crossed {
            columns[column].push(sizes.len());
            path.push(sizes.len());
            sizes.push(if path.len() == 2 { label } else { Size::default() });
            neighbours.push(Vec::new());
        }
        path.push(target);
        for pair in path.windows(2) {
            neighbours[pair[0]].push(pair[1]);
            neighbours[pair[1]].push(pair[0]);
        }
        paths.push(path);
    }
    let ys = heights(&mut columns, &sizes, &neighbours);
    let top = ys.iter().zip(&sizes).map(|(y, size)| y - size.above).fold(f64::MAX, f64::min);
    let bottom = ys.iter().zip(&sizes).map(|(y, size)| y + size.below).fold(f64::MIN, f64::max);
    let (mut cells, mut left) = (vec![Cell::default(); sizes.len()], LEFT_MARGIN);
    for column in &columns {
        let width = column.iter().map(|&cell| sizes[cell].width).fold(0.0, f64::max);
        for &cell in column {
            cells[cell] = Cell { x: left + width / 2.0, y: ys[cell] - top + MARGIN, width };
        }
        left += width + COLUMN_GAP;
    }
    let route = |path: &Vec<usize>| Route {
        cells: path[1..path.len() - 1].iter().map(|&cell| cells[cell]).collect(),
        label: cells[path[1]],
    };
    Layout {
        states: cells[..states.len()].to_vec(),
        routes: paths.iter().map(route).collect(),
        width: left - COLUMN_GAP + MARGIN,
        height: bottom - top + 2.0 * MARGIN,
    }
}

/// Each state stands to the right of its neighbours that come before it in a depth-first order.
fn ranks(states: usize, edges: &[(usize, usize, Size)]) -> Vec<usize> {
    fn visit(
        state: usize,
        edges: &[(usize, usize, Size)],
        seen: &mut [bool],
        finished: &mut Vec<usize>,
    ) {
        if !std::mem::replace(&mut seen[state], true) {
            for edge in edges.iter().filter(|edge| edge.0 == state) {
                visit(edge.1, edges, seen, finished);
            }
            finished.push(state);
        }
    }
    let (mut seen, mut finished) = (vec![false; states], Vec::new());
    for state in 0..states {
        visit(state, edges, &mut seen, &mut finished);
    }
    let mut ranks: Vec<Option<usize>> = vec![None; states];
    for &state in finished.iter().rev() {
        let touching = edges.iter().filter(|edge| edge.0 == state || edge.1 == state);
        let placed = touching.filter_map(|edge| ranks[edge.0 + edge.1 - state]);
        ranks[state] = Some(placed.max().map_or(0, |rank| rank + 1));
    }
    ranks.into_iter().flatten().collect()
}

/// Sweeps to and fro, sorting each column by its neighbours' mean height and moving it towards that.
fn heights(columns: &mut [Vec<usize>], sizes: &[Size], neighbours: &[Vec<usize>]) -> Vec<f64> {
    let mut ys = vec![0.0; sizes.len()];
    let count = columns.len();
    for index in (0..12).flat_map(|_| (0..count).chain((0..count).rev())) {
        let wish = |cell: usize| {
            neighbours[cell].iter().map(|&other| ys[other]).sum::<f64>()
                / neighbours[cell].len().max(1) as f64
        };
        let mut wishes: Vec<(f64, usize)> =
            columns[index].iter().map(|&cell| (wish(cell), cell)).collect();
        wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
        columns[index] = wishes.iter().map(|&(_, cell)| cell).collect();
        // Spread the cells downwards, then upwards, and take the mean, in which none overlap either.
        let (mut floor, mut ceiling) = (f64::MIN, f64::MAX);
        for &(wish, cell) in &wishes {
            ys[cell] = wish.max(floor + sizes[cell].above);
            floor = ys[cell] + sizes[cell].below + ROW_GAP;
        }
        for &(wish, cell) in wishes.iter().rev() {
            let y = wish.min(ceiling - sizes[cell].below);
            ceiling = y - sizes[cell].above - ROW_GAP;
            ys[cell] = (ys[cell] + y) / 2.0;
        }
    }
    ys
}

//! Finds runs that teach: the trigger occurs, and the run that passes is close to the one that fails.

use ltl_logic::{Alphabet, Atom, Binary, Formula, Kind, Lasso, Letter, Unary, Undecided};

use crate::verdicts::Context;

/// How many values of subformulas one search may work out. It keeps a hover quick.
const MOST_WORK: usize = 60_000;
/// The longest loop that two runs are unrolled to, so that they can be compared step by step.
const LONGEST_COMMON_LOOP: usize = 6;

/// One atom at one step.
type Cell = (usize, Atom);

pub(crate) struct Search<'a> {
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) context: &'a Context<'a>,
}

impl Search<'_> {
    /// A run that satisfies the formula and one that does not, as far as they are found in time.
    pub(crate) fn contrast(&self, formula: &Formula) -> [Option<Lasso>; 2] {
        let wishes = [action(formula, true), action(formula, false), Formula::constant(true)];
        let with =
            |formula: &Formula, wish: &Formula| Formula::all([formula.clone(), wish.clone()]);
        let best = |formula: &Formula| {
            let mut distinct = wishes.to_vec();
            distinct.dedup();
            distinct.iter().find_map(|wish| self.plain_run(&with(formula, wish)).ok()?)
        };
        let Some(failing) = best(&formula.negated()) else { return [best(formula), None] };
        let kept = wishes.iter().find(|wish| failing.satisfies(wish)).unwrap_or(&wishes[2]);
        let passing = self.nearby(&failing, &with(formula, kept)).or_else(|| best(formula));
        let Some(passing) = passing else { return [None, Some(rolled_up([failing])[0].clone())] };
        match aligned(&passing, &failing) {
            Some([passing, failing]) => {
                let kept = wishes.iter().find(|it| passing.satisfies(it)).unwrap_or(&wishes[2]);
                let passing = self.drawn_towards(passing, &failing, &with(formula, kept));
                rolled_up(without_idle_steps([passing, failing], formula, &wishes)).map(Some)
            }
            None => [passing, failing].map(|run| rolled_up([run]).into_iter().next()),
        }
    }

    /// A short run that satisfies the formula, in which little happens that need not.
    pub(crate) fn run(&self, formula: &Formula) -> Result<Option<Lasso>, Undecided> {
        Ok(self.plain_run(formula)?.and_then(|run| rolled_up([run]).into_iter().next()))
    }

    /// The same with room before its loop, where one event can be added without being repeated.
    fn plain_run(&self, formula: &Formula) -> Result<Option<Lasso>, Undecided> {
        let Some(run) = self.context.prover(self.alphabet).shortest_model(formula)? else {
            return Ok(None);
        };
        let run = unrolled(&run, (run.prefix.len() + 1).max(2), run.cycle.len());
        let quiet = |steps: &[Letter]| vec![Letter::default(); steps.len()];
        let quiet = Lasso { prefix: quiet(&run.prefix), cycle: quiet(&run.cycle) };
        let run = self.drawn_towards(run, &quiet, formula);
        // A loop whose steps have become alike is one step, and the others are more room.
        let is_still = run.cycle.iter().all(|step| *step == run.cycle[0]);
        Ok(Some(if is_still { unrolled(&run, length(&run) - 1, 1) } else { run }))
    }

    /// Takes over the values of `other`, last first, as long as `goal` stays true.
    fn drawn_towards(&self, mut run: Lasso, other: &Lasso, goal: &Formula) -> Lasso {
        let differs = |run: &Lasso, &(step, atom): &Cell| {
            letter(run, step).holds(atom) != letter(other, step).holds(atom)
        };
        let cells: Vec<Cell> = cells(&run, goal).filter(|cell| differs(&run, cell)).collect();
        for &cell in cells.iter().rev().take(tries(&run, goal)) {
            run = self.changed(&run, &[cell], goal).unwrap_or(run);
        }
        run
    }

    /// A run that satisfies `goal` and differs from `run` in one value, or else in two.
    fn nearby(&self, run: &Lasso, goal: &Formula) -> Option<Lasso> {
        let mut cells: Vec<Cell> = cells(run, goal).collect();
        // An event that is added shows more than one taken away, and more after the first step.
        cells.sort_by_key(|&(step, atom)| (letter(run, step).holds(atom), step == 0, step));
        let pairs = (0..cells.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let singles = cells.iter().map(|&cell| vec![cell]);
        let changes = singles.chain(pairs.map(|(i, j)| vec![cells[i], cells[j]]));
        changes.take(tries(run, goal)).find_map(|change| self.changed(run, &change, goal))
    }

    /// The run with these values flipped, if it is still possible and satisfies `goal`.
    fn changed(&self, run: &Lasso, cells: &[Cell], goal: &Formula) -> Option<Lasso> {
        let mut steps = [&run.prefix[..], &run.cycle[..]].concat();
        for &(step, atom) in cells {
            let others = steps[step].atoms().iter().copied().filter(|&other| other != atom);
            steps[step] = others.chain((!steps[step].holds(atom)).then_some(atom)).collect();
        }
        let is_possible = cells.iter().all(|&(step, _)| self.alphabet.allows(&steps[step]));
        let cycle = steps.split_off(run.prefix.len());
        Some(Lasso { prefix: steps, cycle }).filter(|run| is_possible && run.satisfies(goal))
    }
}

/// What must happen for the formula to be put to the test: its triggers occur, and if it is
/// `patient`, what it waits for does not come at once.
fn action(formula: &Formula, is_patient: bool) -> Formula {
    fn of(formula: &Formula, is_patient: bool) -> Option<Formula> {
        let inner = |part| of(part, is_patient);
        let both = |first: Formula, rest: Option<Formula>| {
            Some(Formula::all([first].into_iter().chain(rest)))
        };
        match formula.kind() {
            Kind::Unary(Unary::Always, x) => Some(Formula::unary(Unary::Eventually, inner(x)?)),
            Kind::Unary(Unary::Next, x) => Some(Formula::unary(Unary::Next, inner(x)?)),
            Kind::Binary(Binary::Implies, x, y) => both(x.clone(), inner(y)),
            Kind::Binary(Binary::Or, x, y) => both(x.negated(), inner(y)),
            Kind::Binary(Binary::And, x, y) => match inner(x) {
                // One conjunct in action is lesson enough.
                None => inner(y),
                first => first,
            },
            Kind::Binary(Binary::Until | Binary::WeakUntil, x, y) if is_patient => {
                both(x.clone(), both(y.negated(), inner(x)))
            }
            Kind::Binary(Binary::Release | Binary::StrongRelease, x, y) if is_patient => {
                both(y.clone(), Some(x.negated()))
            }
            _ => None,
        }
    }
    let is_small = formula.size() <= 2_000;
    is_small.then(|| of(formula, is_patient)).flatten().unwrap_or(Formula::constant(true))
}

fn length(run: &Lasso) -> usize {
    run.prefix.len() + run.cycle.len()
}

fn tries(run: &Lasso, goal: &Formula) -> usize {
    MOST_WORK / (goal.size() * length(run))
}

fn cells(run: &Lasso, goal: &Formula) -> impl Iterator<Item = Cell> + use<> {
    let atoms = goal.atoms();
    (0..length(run)).flat_map(move |step| atoms.clone().into_iter().map(move |atom| (step, atom)))
}

fn letter(run: &Lasso, step: usize) -> &Letter {
    run.prefix.get(step).unwrap_or_else(|| &run.cycle[(step - run.prefix.len()) % run.cycle.len()])
}

/// The same run with a longer prefix, and a loop of several turns.
fn unrolled(run: &Lasso, prefix: usize, cycle: usize) -> Lasso {
    let steps = |range: std::ops::Range<usize>| range.map(|i| letter(run, i).clone()).collect();
    Lasso { prefix: steps(0..prefix), cycle: steps(prefix..prefix + cycle) }
}

/// Both runs with their loops at the same steps.
fn aligned(one: &Lasso, other: &Lasso) -> Option<[Lasso; 2]> {
    let (m, n) = (one.cycle.len(), other.cycle.len());
    let cycle =
        (1..=LONGEST_COMMON_LOOP.max(m)).find(|length| length % m == 0 && length % n == 0)?;
    Some([one, other].map(|run| unrolled(run, one.prefix.len().max(other.prefix.len()), cycle)))
}

/// Leaves out each step that the runs share, and that neither their verdicts nor `wishes` need.
fn without_idle_steps(mut runs: [Lasso; 2], formula: &Formula, wishes: &[Formula]) -> [Lasso; 2] {
    let verdicts = |runs: &[Lasso; 2]| -> Vec<bool> {
        let formulas = || wishes.iter().chain([formula]);
        runs.iter().flat_map(|run| formulas().map(|it| run.satisfies(it))).collect()
    };
    let wanted = verdicts(&runs);
    for step in (0..runs[0].prefix.len()).rev().take(tries(&runs[0], formula) / 8) {
        let mut shorter = runs.clone();
        let [one, other] = shorter.each_mut().map(|run| run.prefix.remove(step));
        if one == other && verdicts(&shorter) == wanted {
            runs = shorter;
        }
    }
    runs
}

/// Starts the loops as early as all the runs allow.
fn rolled_up<const N: usize>(mut runs: [Lasso; N]) -> [Lasso; N] {
    while runs.iter().all(|run| run.prefix.last() == run.cycle.last()) {
        for run in &mut runs {
            run.prefix.pop();
            run.cycle.rotate_right(1);
        }
    }
    runs
}

/// The condition that these atoms have the values that they have in `letter`.
pub(super) fn step_of(letter: &Letter, atoms: &[Atom]) -> Formula {
    Formula::all(atoms.iter().map(|&atom| match Formula::atom(atom) {
        literal if letter.holds(atom) => literal,
        literal => literal.negated(),
    }))
}

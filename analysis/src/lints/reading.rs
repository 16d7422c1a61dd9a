//! The findings that the readers of the dialects make.

use super::Description;

pub(crate) const SYNTAX_ERROR: Description = Description {
    summary: "A formula cannot be read, or is past a limit.",
    explanation: "\
The message says what was expected. The statement, and any that uses it, is not analysed; the others
are. In a host's files only the properties are judged, by the rules of the host tool. So
an operand of the wrong type and a second property of one name get this code too, and keep their class.

```ltl
G(queue.len < 8)
```

A comparison is an atom only in quotes: `G(\"queue.len < 8\")`.",
};

pub(crate) const UNKNOWN_NAME: Description = Description {
    summary: "A name is used that nothing defines.",
    explanation: "\
In a `.ltl` file, a name with arguments must be defined by a `let`. Any other name is an atom and
needs no declaration. In a host file every name must be declared, unless a file that was not read could declare it.
A misspelt code in an `allow` comment is reported too, as a warning, and so is an assumption that applies
to nothing because it names what no system has.

```ltl
let granted(r, g) = G(r -> F g)
property served: grantd(r0, g0)
```",
};

pub(crate) const SURPRISING_PARSE: Description = Description {
    summary: "The text is read otherwise than most people would read it.",
    explanation: "\
The analysis follows the tool's reading. The fix writes what you probably meant; it changes the
meaning, so `--fix` leaves it to you, and its title says whether it makes the property stronger or weaker. It is an error where the tool goes on to refuse what it has read.

```ltl
G(request -> F Grant)
```

| Dialect | Text | Is read as |
|---|---|---|
| `.ltl` | `Grant` | `G rant` |
| `.ltl` | `a ∪ b` | `a \\| b` |
| Every one | `a -> b & c -> d` | One nested implication |
| Promela | `[] x == 1` | `([] x) == 1` |
| Promela | `a -> b -> c` | `(a -> b) -> c` |
| NuSMV | `a->b` | `a- > b` |
| TLSF | `a && b U c` | `(a && b) U c` |
| TLA+ | `~>` in the last item of a bulleted list | A part of that item alone |",
};

pub(crate) const NOT_ANALYSED: Description = Description {
    summary: "Something was left unread, through no fault of a formula.",
    explanation: "\
The message names what was left out, and `check` counts the properties among it as skipped.

| Left out | What helps |
|---|---|
| A property in an `#if` branch that is not taken | The `-D` flag that the message names |
| An `#include` whose file is missing | `-I` with its folder |
| A TLA+ module that is missing | `-I` with its folder |
| A SystemVerilog macro that is not defined | `--include` with the file that defines it |
| The properties of an included file | Checking that file too |
| A model that is written for m4 | Checking the output of `m4` |
| A `never` claim; CTL with no LTL twin, PSL and timed logic; TLSF over finite words; a monitor of the Linux kernel; an assertion with local variables or several clocks | Nothing: they are not LTL as it is read here |",
};

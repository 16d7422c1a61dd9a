//! The symbols and keywords of TLA+, their other spellings, and how tightly operators bind.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// An operator binds more tightly than another if its whole range is higher.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Precedence {
    pub(super) low: u8,
    pub(super) high: u8,
}

const INFIX: &[(u8, u8, &str)] = &[
    (1, 1, "=>"),
    (2, 2, "<=> ~> -+->"),
    (3, 3, r"/\ \/"),
    (5, 5, r"= # < > <= >= \in \notin \subseteq \subset \supseteq \supset -| ::= := =| |- |="),
    (5, 5, r"\approx \asymp \cong \doteq \gg \ll \prec \preceq \propto \sim \simeq \succ \succeq"),
    (5, 5, r"\sqsubset \sqsubseteq \sqsupset \sqsupseteq"),
    (5, 14, r"\cdot"),
    (6, 6, "@@"),
    (7, 7, ":> <:"),
    (8, 8, r"\ \cap \cup"),
    (9, 9, ".. ..."),
    (9, 13, r"!! ## $ $$ ?? \sqcap \sqcup \uplus"),
    (9, 14, r"\wr"),
    (10, 10, r"+ ++ \oplus"),
    (10, 11, "% %% | ||"),
    (10, 13, r"\X"),
    (11, 11, r"- -- \ominus"),
    (13, 13, r"* ** / // & && \odot \oslash \otimes \bigcirc \bullet \circ \div \star"),
    (14, 14, "^ ^^"),
];

const PREFIX: &[(u8, u8, &str)] = &[
    (4, 4, "~"),
    (4, 15, "[] <> ENABLED UNCHANGED"),
    (10, 13, "SUBSET UNION DOMAIN"),
    (12, 12, "- -."),
];

const OTHERS: &str = r"' ^+ ^* ^# ( ) [ ] { } << >> ]_ >>_ , : :: . ! @ _ == <- -> |-> \A \E \AA \EE
    WF_ SF_ TRUE FALSE IF THEN ELSE CASE OTHER LET IN CHOOSE LAMBDA EXCEPT MODULE EXTENDS INSTANCE
    WITH LOCAL CONSTANT VARIABLE RECURSIVE ASSUME THEOREM USE HIDE PROVE BY DEF ONLY QED";

/// The first of each is the one that the parser sees.
const SPELLINGS: &str = r"/\ \land ∧ ; \/ \lor ∨ ; ~ \lnot \neg ¬ ; => ⇒ ⟹ ; <=> \equiv ⇔ ⟺ ≡ ;
    ~> ↝ ⇝ ; -+-> ⇸ ⥅ ; [] □ ; <> ◇ ⋄ ; # /= ≠ ; <= =< \leq ≤ ; >= \geq ≥ ; \in ∈ ; \notin ∉ ;
    \A \forall ∀ ; \E \exists ∃ ; \AA ∀∀ ; \EE ∃∃ ; == ≜ ; <- ← ⟵ ; -> → ⟶ ; |-> ↦ ⟼ ; :: ∷ ;
    << ⟨ 〈 ; >> ⟩ 〉 ; >>_ ⟩_ 〉_ ; \cap \intersect ∩ ; \cup \union ∪ ; \X \times × ; \circ \o ∘ ;
    \subseteq ⊆ ; \subset ⊂ ; \supseteq ⊇ ; \supset ⊃ ; \div ÷ ; .. ‥ ; ... … ; \cdot ⋅ ;
    \oplus (+) ⊕ ; \ominus (-) ⊖ ; \odot (.) ⊙ ; \oslash (/) ⊘ ; \otimes (\X) ⊗ ; |- ⊢ ; -| ⊣ ;
    |= ⊨ ; =| ⫤ ; := ≔ ; ::= ⩴ ; \approx ≈ ; \asymp ≍ ; \cong ≅ ; \doteq ≐ ; \gg ≫ ; \ll ≪ ;
    \prec ≺ ; \succ ≻ ; \preceq ⪯ ; \succeq ⪰ ; \propto ∝ ; \sim ∼ ; \simeq ≃ ; \sqsubset ⊏ ;
    \sqsupset ⊐ ; \sqsubseteq ⊑ ; \sqsupseteq ⊒ ; \sqcap ⊓ ; \sqcup ⊔ ; \uplus ⊎ ; \wr ≀ ;
    \bigcirc ◯ ; \bullet ● ; \star ⋆ ; || ‖ ; ?? ⁇ ; !! ‼ ; ^+ ⁺ ; CONSTANT CONSTANTS ;
    VARIABLE VARIABLES ; ASSUME ASSUMPTION AXIOM ; THEOREM LEMMA PROPOSITION COROLLARY ; DEF DEFS";

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Symbol {
    /// The usual spelling.
    pub(super) text: &'static str,
    pub(super) infix: Option<Precedence>,
    pub(super) prefix: Option<Precedence>,
}

static SYMBOLS: LazyLock<FxHashMap<&str, Symbol>> = LazyLock::new(|| {
    let mut symbols: FxHashMap<&str, Symbol> = FxHashMap::default();
    for (table, is_infix) in [(INFIX, true), (PREFIX, false)] {
        for &(low, high, texts) in table {
            for text in texts.split(' ') {
                let symbol = symbols.entry(text).or_insert(Symbol { text, ..Symbol::default() });
                let place = if is_infix { &mut symbol.infix } else { &mut symbol.prefix };
                *place = Some(Precedence { low, high });
            }
        }
    }
    symbols
        .extend(OTHERS.split_whitespace().map(|it| (it, Symbol { text: it, ..Symbol::default() })));
    for family in SPELLINGS.split(';') {
        let mut spellings = family.split_whitespace();
        let usual = symbols[spellings.next().expect("a family has members")];
        symbols.extend(spellings.map(|spelling| (spelling, usual)));
    }
    symbols
});

pub(super) fn symbol(text: &str) -> Option<Symbol> {
    SYMBOLS.get(text).copied()
}

pub(super) fn is_postfix(symbol: &str) -> bool {
    matches!(symbol, "'" | "^+" | "^*" | "^#")
}

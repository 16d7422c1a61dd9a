//! Mathematical letters, as text copied from a paper has them: `𝐆(𝑝 → 𝐅 𝑞₁)`.

use super::{Role, Spelling, atom, is_operator};
use crate::Span;
use crate::native::errors::shown;

const ITALIC: u32 = 1;
const SCRIPT: u32 = 3;
const DOUBLE_STRUCK: u32 = 6;

/// The plain character for a styled one, and the number of its alphabet if it is a letter.
fn plain(character: char) -> Option<(char, Option<u32>)> {
    let nth = |first: u8, index: u32| char::from(first + index as u8);
    Some(match u32::from(character) {
        // Thirteen alphabets, each of 26 capitals and 26 small letters.
        code @ 0x1D400..=0x1D6A3 => {
            let (alphabet, index) = ((code - 0x1D400) / 52, (code - 0x1D400) % 52);
            (nth(if index < 26 { b'A' } else { b'a' }, index % 26), Some(alphabet))
        }
        code @ 0x1D7CE..=0x1D7FF => (nth(b'0', (code - 0x1D7CE) % 10), None),
        code @ 0x2080..=0x2089 => (nth(b'0', code - 0x2080), None),
        // The letters that Unicode had before those alphabets, and left out of them.
        _ => match character {
            'ℎ' => ('h', Some(ITALIC)),
            'ℱ' => ('F', Some(SCRIPT)),
            'ℋ' => ('H', Some(SCRIPT)),
            'ℳ' => ('M', Some(SCRIPT)),
            'ℛ' => ('R', Some(SCRIPT)),
            'ℍ' => ('H', Some(DOUBLE_STRUCK)),
            'ℝ' => ('R', Some(DOUBLE_STRUCK)),
            'ℤ' => ('Z', Some(DOUBLE_STRUCK)),
            _ => return None,
        },
    })
}

/// The word at `at`. A change of alphabet ends it, as between `𝐅` and `𝑞`.
pub(super) fn spelling(text: &str, at: usize) -> Option<Spelling> {
    let (_, alphabet) = plain(text[at..].chars().next()?)?;
    let (mut word, mut end) = (String::new(), at);
    for character in text[at..].chars() {
        match plain(character) {
            Some((letter, other)) if other.is_none() || other == alphabet => word.push(letter),
            None if character == '_' || character.is_ascii_digit() => word.push(character),
            _ => break,
        }
        end += character.len_utf8();
    }
    let (role, ours) = match word.as_str() {
        _ if is_operator(&word) => (Role::Operator, word),
        "true" | "false" => (Role::Operand, word),
        // Digits go on the name before them. In one alphabet, `𝐺𝑝` is what `Gp` is.
        _ if alphabet.is_none() || word.starts_with(['F', 'G', 'X']) => (Role::Operand, word),
        _ => (Role::Operand, atom(&word)),
    };
    let span = Span::new(at, end);
    let message = format!(
        "`{}` is in Unicode's mathematical characters: here it is written `{ours}`",
        shown(text, span)
    );
    Some(Spelling::new(span, role, ours, message))
}

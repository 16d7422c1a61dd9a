//! Sets of small numbers that need no allocation in the common case.

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bits {
    low: u128,
    /// The members from 128 up. Never ends in a zero word, so that equal sets are equal values.
    high: Option<Box<[u128]>>,
}

impl Bits {
    pub(crate) fn single(bit: usize) -> Bits {
        let mut bits = Bits::default();
        bits.insert(bit);
        bits
    }

    fn high(&self) -> &[u128] {
        self.high.as_deref().unwrap_or_default()
    }

    fn words(&self) -> impl Iterator<Item = u128> {
        std::iter::once(self.low).chain(self.high().iter().copied())
    }

    fn word(&self, index: usize) -> u128 {
        if index == 0 { self.low } else { self.high().get(index - 1).copied().unwrap_or(0) }
    }

    fn of_words(low: u128, mut high: Vec<u128>) -> Bits {
        while high.last() == Some(&0) {
            high.pop();
        }
        Bits { low, high: (!high.is_empty()).then(|| high.into()) }
    }

    pub(crate) fn insert(&mut self, bit: usize) {
        if bit < 128 {
            self.low |= 1 << bit;
        } else {
            let mut high = self.high.take().map(Vec::from).unwrap_or_default();
            high.resize(high.len().max(bit / 128), 0);
            high[bit / 128 - 1] |= 1 << (bit % 128);
            self.high = Some(high.into());
        }
    }

    pub(crate) fn contains(&self, bit: usize) -> bool {
        self.word(bit / 128) >> (bit % 128) & 1 == 1
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.low == 0 && self.high.is_none()
    }

    pub(crate) fn len(&self) -> u32 {
        self.low.count_ones() + self.high().iter().map(|word| word.count_ones()).sum::<u32>()
    }

    #[inline]
    fn combine(&self, other: &Bits, op: impl Fn(u128, u128) -> u128) -> Bits {
        let low = op(self.low, other.low);
        if self.high.is_none() && other.high.is_none() {
            return Bits { low, high: None };
        }
        let words = self.high().len().max(other.high().len());
        Bits::of_words(low, (1..=words).map(|i| op(self.word(i), other.word(i))).collect())
    }

    #[inline]
    pub(crate) fn union(&self, other: &Bits) -> Bits {
        self.combine(other, |a, b| a | b)
    }

    #[inline]
    pub(crate) fn without(&self, other: &Bits) -> Bits {
        self.combine(other, |a, b| a & !b)
    }

    #[inline]
    pub(crate) fn is_subset(&self, other: &Bits) -> bool {
        self.low & !other.low == 0
            && self.high().iter().enumerate().all(|(i, word)| word & !other.word(i + 1) == 0)
    }

    /// Whether it holds both `2n` and `2n + 1` for some `n`.
    #[inline]
    pub(crate) fn has_pair(&self) -> bool {
        const EVEN: u128 = u128::MAX / 3;
        let pair = |word: &u128| word & (word >> 1) & EVEN != 0;
        pair(&self.low) || self.high().iter().any(pair)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        self.words().enumerate().flat_map(|(index, mut word)| {
            std::iter::from_fn(move || {
                let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
                word &= word - 1;
                Some(index * 128 + bit)
            })
        })
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Bits {
        let mut bits = Bits::default();
        members.into_iter().for_each(|bit| bits.insert(bit));
        bits
    }
}

#[cfg(test)]
mod tests {
    use super::Bits;

    #[test]
    fn members_beyond_the_inline_word_behave_like_the_others() {
        let (small, large): (Bits, Bits) = (Bits::from_iter([3]), Bits::from_iter([3, 128, 701]));
        assert_eq!(large.iter().collect::<Vec<_>>(), [3, 128, 701]);
        assert!(small.is_subset(&large) && !large.is_subset(&small));
        assert_eq!(large.without(&Bits::from_iter([128, 701])), small);
        assert!(!large.has_pair() && large.union(&Bits::single(700)).has_pair());
    }
}

//! Random numbers that are the same on every machine, by the SplitMix64 method of Steele, Lea and Flood.

use crate::math::rough_log2;

/// The odd number by which the state advances, which is 2^64 over the golden ratio.
const INCREMENT: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Random {
    state: u64,
}

impl Random {
    /// The numbers of one move. They depend on the move's number alone, so any thread can make that move.
    #[inline]
    pub fn of_move(number: u64) -> Self {
        Self { state: Self { state: number.wrapping_mul(INCREMENT) }.bits() }
    }

    /// A whole number from 0 up to, but not including, `end`.
    #[inline]
    pub fn below(&mut self, end: usize) -> usize {
        ((u128::from(self.bits()) * end as u128) >> 64) as usize
    }

    /// One of some choices, of which there is at least one.
    #[inline]
    pub fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A number above 0, up to 1.
    #[inline]
    pub fn share(&mut self) -> f64 {
        ((self.bits() >> 11) + 1) as i64 as f64 * (f64::EPSILON / 2.0)
    }

    /// Whether an event with this probability happens.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.share() <= probability
    }

    /// A number from about an exponential distribution with this mean.
    #[inline]
    pub fn exponential(&mut self, mean: f64) -> f64 {
        -mean * std::f64::consts::LN_2 * rough_log2(self.share())
    }

    #[inline]
    fn bits(&mut self) -> u64 {
        self.state = self.state.wrapping_add(INCREMENT);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }
}

//! Random choices that proptest can shrink: each reads the next number of a tape, and 0 is the simplest choice.

use proptest::prelude::any;
use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};
use std::fmt::Debug;

const TAPE_LENGTH: usize = 400;

pub struct Dice {
    tape: std::vec::IntoIter<u16>,
    /// Drives SplitMix64 once the tape has run out.
    state: u64,
}

impl Dice {
    pub fn seeded(state: u64) -> Self {
        Self { tape: Vec::new().into_iter(), state }
    }

    fn reading(tape: Vec<u16>) -> Self {
        Self { state: tape[0].into(), tape: tape.into_iter() }
    }

    fn roll(&mut self) -> u128 {
        self.tape.next().map_or_else(
            || {
                self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
                let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
                u128::from((mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb) >> 48)
            },
            u128::from,
        )
    }

    /// Both ends are included.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        let choices = (high - low + 1) as u128;
        let rolls = if choices > 1000 { 4 } else { 1 };
        let fraction = (0..rolls).fold(0, |sum, _| (sum << 16) | self.roll());
        low + ((fraction * choices) >> (16 * rolls)) as i64
    }

    pub fn size(&mut self, low: usize, high: usize) -> usize {
        self.between(low as i64, high as i64) as usize
    }

    pub fn chance(&mut self, percent: i64) -> bool {
        self.between(0, 99) >= 100 - percent
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.size(0, choices.len() - 1)]
    }

    /// A number with one decimal, so that sums are rounded.
    pub fn tenths(&mut self, low: i64, high: i64) -> f64 {
        self.between(10 * low, 10 * high) as f64 / 10.0
    }
}

/// Checks `verify` on generated cases, and shows the smallest one that fails.
pub fn for_all<Case: Debug>(cases: u32, generate: impl Fn(&mut Dice) -> Case, verify: impl Fn(&Case)) {
    let factor = std::env::var("GRIDFLOW_CASE_FACTOR").map_or(1, |factor| factor.parse().unwrap());
    let config = Config {
        cases: cases * factor,
        failure_persistence: None,
        max_shrink_iters: 20_000,
        max_shrink_time: 5_000,
        ..Config::default()
    };
    let mut runner = TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::XorShift, b"a seed for grids"));
    let result = runner.run(&proptest::collection::vec(any::<u16>(), TAPE_LENGTH), |tape| {
        verify(&generate(&mut Dice::reading(tape)));
        Ok(())
    });
    match result {
        Ok(()) => {}
        Err(TestError::Fail(reason, tape)) => {
            panic!("{reason}\nsmallest case: {:?}", generate(&mut Dice::reading(tape)))
        }
        Err(abort) => panic!("{abort}"),
    }
}

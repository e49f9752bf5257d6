//! Times one message over an arc with a setup, for each instruction set. A plain copy of as many bytes as the message
//! reads is timed beside it, to show how near the kernel comes to the speed of memory.

#[allow(dead_code, unused_imports, reason = "the library keeps its kernel private, so this compiles it again")]
#[path = "../../src/search/messages/kernel/mod.rs"]
mod kernel;

use crate::{Dice, heading, race};
use kernel::{Instructions, Kernel, TABLE_PADDING, TargetLine};
use std::hint::black_box;

/// The number of labels at each end of the message.
const LABELS: usize = 512;
/// The number of messages in one timing.
const REPEATS: usize = 200;
/// The bytes that a message reads for each label: a deposit, two positions and three ranks.
const BYTES_PER_LABEL: usize = 3 * 8 + 3 * 4;

pub fn run() {
    let mut dice = Dice(1);
    let mut list = || {
        let mut label = 0;
        let next_label = |_| {
            label += dice.between(1, 2);
            label
        };
        (0..LABELS).map(next_label).collect::<Vec<_>>()
    };
    let sources = list();
    let targets = list();
    let deposits: Vec<f64> = (0..LABELS).map(|_| dice.cents(0, 100_000)).collect();
    let positions = [&sources, &targets].map(|labels| labels.iter().map(|&label| label as f64).collect::<Vec<_>>());
    let ranks =
        |least: i64| targets.iter().map(|y| sources.partition_point(|x| y - x >= least) as u32).collect::<Vec<_>>();
    let zero = ranks(0);
    let one = ranks(1);
    let mut out = vec![0.0; LABELS];
    let mut table = vec![0.0; LABELS + TABLE_PADDING];
    let bytes = vec![1_u8; LABELS * BYTES_PER_LABEL];
    let mut copy = vec![0; LABELS * BYTES_PER_LABEL];

    let sets = [Instructions::Portable, Instructions::Avx2, Instructions::Avx512];
    heading(&["ns a label", "portable", "AVX2", "AVX-512", "copy"]);
    for (name, capacity) in [("unlimited arc", i64::MAX / 2), ("arc with a capacity", 250)] {
        let beyond = ranks(capacity + 1);
        let times: [f64; 4] = race(|entrant| {
            for _ in 0..REPEATS {
                let Some(kernel) = sets.get(entrant).map(|&set| Kernel::detect(set)) else {
                    black_box(&mut copy).copy_from_slice(black_box(&bytes));
                    continue;
                };
                out.fill(f64::INFINITY);
                kernel.take_first(&mut out, &deposits, &one, &zero, 0.0);
                let line = TargetLine { base: 500.0, slope: 1.5, positions: &positions[1] };
                kernel.slide(black_box(&mut out), &deposits, &positions[0], [&beyond, &one], line, &mut table);
            }
        });
        let cell = |k: usize| match sets.get(k) {
            Some(&set) if Kernel::detect(set).instructions() != set => "not on this processor".into(),
            _ => format!("{:.2}", 1e9 * times[k] / (LABELS * REPEATS) as f64),
        };
        println!("| {name} | {} |", [0, 1, 2, 3].map(cell).join(" | "));
    }
}

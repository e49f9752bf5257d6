//! The hot loops of message passing, for each instruction set.
//!
//! Every lane of a vector does the same additions, multiplications and comparisons as the portable code, and a minimum
//! does not depend on the order of its operands, because no input is NaN. All instruction sets therefore give the same
//! numbers.
//!
//! `benches/gridflow/kernels.rs` compiles this folder too, so the folder may use nothing else of the crate.

mod loops;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86;

use loops::Scalar;

/// The number of entries by which a table of minima is longer than its list of values: one for the empty range, and
/// then room for a look-up to load two whole vectors.
pub(crate) const TABLE_PADDING: usize = 1 + 16;

/// The vector instructions that a solver may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Instructions {
    /// Plain Rust.
    Portable,
    /// 256-bit vectors, on x86-64.
    Avx2,
    /// 512-bit vectors, on x86-64.
    Avx512,
}

impl Instructions {
    /// The widest set that this processor has.
    pub fn available() -> Self {
        Kernel::detect(Self::Avx512).instructions()
    }
}

/// A line of a cost at each of a message's target labels. `line[j]` stands for `base + slope * positions[j]`.
#[derive(Clone, Copy)]
pub(crate) struct TargetLine<'a> {
    pub base: f64,
    pub slope: f64,
    pub positions: &'a [f64],
}

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kernel {
    Portable(Scalar),
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

/// Defines each loop as a method of `Kernel`, and has `x86` compile it for its instruction sets.
macro_rules! kernels {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        impl Kernel {
            $($(#[$doc])*
            #[inline]
            pub fn $name(self, $($argument: $type),*) $(-> $result)? {
                // The portable loop stays out of line, because inside a large caller it would keep its pointers on the
                // stack.
                #[inline(never)]
                fn portable(lanes: Scalar, $($argument: $type),*) $(-> $result)? {
                    loops::$name(lanes, $($argument),*)
                }

                match self {
                    Self::Portable(lanes) => portable(lanes, $($argument),*),
                    #[cfg(target_arch = "x86_64")]
                    Self::Avx2(lanes) => lanes.$name($($argument),*),
                    #[cfg(target_arch = "x86_64")]
                    Self::Avx512(lanes) => lanes.$name($($argument),*),
                }
            })*
        }
        #[cfg(target_arch = "x86_64")]
        x86::entry_points! { $(fn $name($($argument: $type),*) $(-> $result)?;)* }
    };
}

kernels! {
    /// Sets `table[i]` to the least `values[k] - slope * positions[k]` for `k <= i`.
    fn prefix_minima(table: &mut [f64], values: &[f64], slope: f64, positions: &[f64]);
    /// Sets `table[i]` to the least `values[k] - slope * positions[k]` for `k >= i`.
    fn suffix_minima(table: &mut [f64], values: &[f64], slope: f64, positions: &[f64]);
    /// Lowers `out[j]` to `table[ranks[j] - first] + line[j]`. The ranks must not decrease.
    fn take(out: &mut [f64], table: &[f64], ranks: &[u32], first: u32, line: TargetLine);
    /// Lowers `out[j]` to `values[from[j]] + base` where `from[j] < to[j]`. The ranks must not decrease.
    fn take_first(out: &mut [f64], values: &[f64], from: &[u32], to: &[u32], base: f64);
    /// Lowers `out[j]` to `values[to[j] - 1] + base` where `from[j] < to[j]`. The ranks must not decrease.
    fn take_last(out: &mut [f64], values: &[f64], from: &[u32], to: &[u32], base: f64);
    /// Sets `beliefs` to `costs` plus each of the lists in `messages`, and returns the least belief.
    fn sum(beliefs: &mut [f64], costs: &[f64], messages: &[f64]) -> f64;
    /// Replaces each message with the deposit `weight * (belief - least) - message`, where each list in `messages` has
    /// its own weight. A label whose belief reaches `limit` is deleted: its deposits and its cost become infinite.
    /// Returns the number of labels that stay alive.
    fn deposit(
        messages: &mut [f64], weights: &[f64], costs: &mut [f64], beliefs: &[f64], least: f64, limit: f64
    ) -> usize;
    /// Adds to each finite message `momentum` times its change from `previous`, and stores the message as it was before
    /// that addition in `previous`.
    fn extrapolate(messages: &mut [f64], previous: &mut [f64], momentum: f64);
}

impl Kernel {
    /// Returns the kernel for the widest instructions that the processor has, up to `limit`.
    pub fn detect(limit: Instructions) -> Self {
        #[cfg(target_arch = "x86_64")]
        {
            if let Some(lanes) = x86::Avx512::detect().filter(|_| limit >= Instructions::Avx512) {
                return Self::Avx512(lanes);
            }
            if let Some(lanes) = x86::Avx2::detect().filter(|_| limit >= Instructions::Avx2) {
                return Self::Avx2(lanes);
            }
        }
        let _ = limit;
        Self::Portable(Scalar)
    }

    pub fn instructions(self) -> Instructions {
        match self {
            Self::Portable(_) => Instructions::Portable,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => Instructions::Avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => Instructions::Avx512,
        }
    }

    /// Lowers `out[j]` to `line[j]` plus the least `values[i] - line.slope * positions[i]` over `from[j] <= i < to[j]`.
    /// This sliding minimum takes time linear in the two lists.
    ///
    /// The ranges `from[j]..to[j]` are taken in blocks, whose ranges all reach one middle index. Each range is then a
    /// suffix of the values before the middle, and a prefix of the values from the middle on. `table` is scratch space,
    /// and must be longer than `values` by [`TABLE_PADDING`].
    #[inline]
    pub fn slide(
        self,
        out: &mut [f64],
        values: &[f64],
        positions: &[f64],
        [from, to]: [&[u32]; 2],
        line: TargetLine,
        table: &mut [f64],
    ) {
        let mut start = 0;
        while start < out.len() {
            let RangeBlock { end, middle } = RangeBlock::starting_at(start, &from[..out.len()], to);
            let first = from[start];
            let before = first as usize..middle as usize;
            let after = middle as usize..to[end - 1] as usize;
            let out = &mut out[start..end];
            let line = TargetLine { positions: &line.positions[start..end], ..line };

            if !before.is_empty() {
                let count = before.len();
                self.suffix_minima(&mut table[..count], &values[before.clone()], line.slope, &positions[before]);
                table[count] = f64::INFINITY;
                self.take(out, table, &from[start..end], first, line);
            }
            if !after.is_empty() {
                table[0] = f64::INFINITY;
                self.prefix_minima(&mut table[1..=after.len()], &values[after.clone()], line.slope, &positions[after]);
                self.take(out, table, &to[start..end], middle, line);
            }
            start = end;
        }
    }
}

/// Consecutive ranges `from[j]..to[j]` of a sliding minimum that all reach one index.
struct RangeBlock {
    /// The `j` after the block's last range.
    end: usize,
    /// An index with `from[j] <= middle <= to[j]` for every range of the block.
    middle: u32,
}

impl RangeBlock {
    #[inline]
    fn starting_at(start: usize, from: &[u32], to: &[u32]) -> Self {
        let last_from = from[from.len() - 1];
        if last_from == from[start] {
            Self { end: from.len(), middle: last_from }
        } else if last_from <= to[start] {
            Self { end: from.len(), middle: to[start] }
        } else {
            Self { end: start + from[start..].partition_point(|&rank| rank <= to[start]), middle: to[start] }
        }
    }
}

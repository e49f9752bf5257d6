//! The kernel's vector operations in AVX2 and AVX-512. A value of type [`Avx2`] or [`Avx512`] is made only after its
//! instructions have been detected, so it proves that the processor has them.
//!
//! Ranks rise slowly along a list, so most look-ups are a plain load and a permutation, not a gather.

use super::loops::Lanes;
use std::arch::x86_64::*;

const INFINITY: f64 = f64::INFINITY;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")).then_some(Self(()))
    }
}

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let has_all = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl");
        Avx2::detect().filter(|_| has_all && is_x86_feature_detected!("bmi2")).map(|_| Self(()))
    }
}

/// Compiles each loop once for each instruction set, as a safe method of that set's type.
macro_rules! entry_points {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        x86::entry_points!(Avx2, "avx2,popcnt", $(fn $name($($argument: $type),*) $(-> $result)?;)*);
        x86::entry_points!(Avx512, "avx512f,avx512vl,bmi2,popcnt", $(fn $name($($argument: $type),*) $(-> $result)?;)*);
    };
    ($lanes:ident, $features:literal, $(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        #[allow(unsafe_code)]
        impl x86::$lanes {
            $(#[inline]
            fn $name(self, $($argument: $type),*) $(-> $result)? {
                #[target_feature(enable = $features)]
                fn enabled(lanes: x86::$lanes, $($argument: $type),*) $(-> $result)? {
                    loops::$name(lanes, $($argument),*)
                }
                // SAFETY: `self` exists only where these features were detected.
                unsafe { enabled(self, $($argument),*) }
            })*
        }
    };
}
pub(super) use entry_points;

/// Defines methods whose bodies use the type's instructions. The bodies must touch no memory through pointers.
macro_rules! register_methods {
    ($(fn $name:ident($this:ident $(, $argument:ident: $type:ty)*) -> $result:ty $body:block)*) => {
        $(#[inline(always)]
        fn $name($this $(, $argument: $type)*) -> $result {
            // SAFETY: `self` exists only where its instructions were detected.
            unsafe { $body }
        })*
    };
}

impl Avx2 {
    register_methods! {
        fn first_lanes(self, count: usize) -> __m256i {
            _mm256_cmpgt_epi64(_mm256_set1_epi64x(count as i64), _mm256_setr_epi64x(0, 1, 2, 3))
        }
    }

    /// Returns the first four ranks of a list. A shorter list repeats its last rank.
    #[inline(always)]
    fn ranks(ranks: &[u32]) -> [u32; 4] {
        let last = ranks.len() - 1;
        [ranks[0], ranks[last.min(1)], ranks[last.min(2)], ranks[last.min(3)]]
    }

    register_methods! {
        fn widen(self, ranks: [u32; 4]) -> __m256i {
            _mm256_cvtepu32_epi64(_mm_setr_epi32(ranks[0] as i32, ranks[1] as i32, ranks[2] as i32, ranks[3] as i32))
        }
    }
}

impl Lanes for Avx2 {
    type Vector = __m256d;
    const WIDTH: usize = 4;

    #[inline(always)]
    fn load(self, values: &[f64], fill: f64) -> __m256d {
        // SAFETY: `self` proves AVX2, and either the length or the mask keeps the read inside the slice.
        unsafe {
            if values.len() >= 4 {
                return _mm256_loadu_pd(values.as_ptr());
            }
            let mask = self.first_lanes(values.len());
            _mm256_blendv_pd(self.splat(fill), _mm256_maskload_pd(values.as_ptr(), mask), _mm256_castsi256_pd(mask))
        }
    }

    #[inline(always)]
    fn store(self, out: &mut [f64], vector: __m256d) {
        // SAFETY: `self` proves AVX2, and either the length or the mask keeps the write inside the slice.
        unsafe {
            if out.len() >= 4 {
                _mm256_storeu_pd(out.as_mut_ptr(), vector);
            } else {
                _mm256_maskstore_pd(out.as_mut_ptr(), self.first_lanes(out.len()), vector);
            }
        }
    }

    register_methods! {
        fn splat(self, value: f64) -> __m256d { _mm256_set1_pd(value) }
        fn add(self, a: __m256d, b: __m256d) -> __m256d { _mm256_add_pd(a, b) }
        fn sub(self, a: __m256d, b: __m256d) -> __m256d { _mm256_sub_pd(a, b) }
        fn mul(self, a: __m256d, b: __m256d) -> __m256d { _mm256_mul_pd(a, b) }
        fn min(self, a: __m256d, b: __m256d) -> __m256d { _mm256_min_pd(a, b) }

        fn scan_up(self, vector: __m256d) -> [__m256d; 2] {
            let pairs = self.min(vector, _mm256_movedup_pd(vector));
            let scanned = self.min(pairs, _mm256_permute4x64_pd::<0b01_01_01_00>(pairs));
            [scanned, _mm256_permute4x64_pd::<0b11_11_11_11>(scanned)]
        }

        fn scan_down(self, vector: __m256d) -> [__m256d; 2] {
            let pairs = self.min(vector, _mm256_permute_pd::<0b1111>(vector));
            let scanned = self.min(pairs, _mm256_permute4x64_pd::<0b11_10_10_10>(pairs));
            [scanned, _mm256_permute4x64_pd::<0>(scanned)]
        }

        fn keep_below(self, vector: __m256d, a: __m256d, b: __m256d) -> (__m256d, usize) {
            let kept = _mm256_cmp_pd::<_CMP_LT_OQ>(a, b);
            (_mm256_blendv_pd(self.splat(INFINITY), vector, kept), _mm256_movemask_pd(kept).count_ones() as usize)
        }

        fn keep_nonempty(self, vector: __m256d, from: &[u32], to: &[u32]) -> __m256d {
            let kept = _mm256_cmpgt_epi64(self.widen(Self::ranks(to)), self.widen(Self::ranks(from)));
            _mm256_blendv_pd(self.splat(INFINITY), vector, _mm256_castsi256_pd(kept))
        }

        fn look_up(self, table: &[f64], ranks: &[u32], first: u32) -> __m256d {
            let ranks = Self::ranks(ranks);
            let start = ranks[0].wrapping_sub(first) as usize;
            if let Some(near) = table.get(start..start + 4) && ranks[3].wrapping_sub(ranks[0]) < 4 {
                // An `f64` is two 32-bit lanes, so index k becomes the pair 2k and 2k + 1.
                let steps = _mm256_sub_epi64(self.widen(ranks), _mm256_set1_epi64x(ranks[0].into()));
                let pairs = _mm256_or_si256(_mm256_slli_epi64::<1>(steps), _mm256_slli_epi64::<33>(steps));
                let pairs = _mm256_or_si256(pairs, _mm256_set1_epi64x(1 << 32));
                return _mm256_castps_pd(_mm256_permutevar8x32_ps(_mm256_castpd_ps(self.load(near, 0.0)), pairs));
            }
            let mut found = [0.0; 4];
            for (found, rank) in found.iter_mut().zip(ranks) {
                *found = *table.get(rank.wrapping_sub(first) as usize).unwrap_or(&INFINITY);
            }
            _mm256_setr_pd(found[0], found[1], found[2], found[3])
        }
    }
}

impl Avx512 {
    register_methods! {
        fn first_lanes(self, count: usize) -> __mmask8 {
            _bzhi_u32(0xFF, count.min(8) as u32) as __mmask8
        }
    }

    #[inline(always)]
    fn load_ranks(self, ranks: &[u32]) -> __m256i {
        // SAFETY: `self` proves AVX-512, and the mask keeps the read inside the slice.
        unsafe { _mm256_maskz_loadu_epi32(self.first_lanes(ranks.len()), ranks.as_ptr().cast()) }
    }
}

impl Lanes for Avx512 {
    type Vector = __m512d;
    const WIDTH: usize = 8;

    #[inline(always)]
    fn load(self, values: &[f64], fill: f64) -> __m512d {
        // SAFETY: `self` proves AVX-512, and the mask keeps the read inside the slice.
        unsafe { _mm512_mask_loadu_pd(self.splat(fill), self.first_lanes(values.len()), values.as_ptr()) }
    }

    #[inline(always)]
    fn store(self, out: &mut [f64], vector: __m512d) {
        // SAFETY: `self` proves AVX-512, and the mask keeps the write inside the slice.
        unsafe { _mm512_mask_storeu_pd(out.as_mut_ptr(), self.first_lanes(out.len()), vector) }
    }

    register_methods! {
        fn splat(self, value: f64) -> __m512d { _mm512_set1_pd(value) }
        fn add(self, a: __m512d, b: __m512d) -> __m512d { _mm512_add_pd(a, b) }
        fn sub(self, a: __m512d, b: __m512d) -> __m512d { _mm512_sub_pd(a, b) }
        fn mul(self, a: __m512d, b: __m512d) -> __m512d { _mm512_mul_pd(a, b) }
        fn min(self, a: __m512d, b: __m512d) -> __m512d { _mm512_min_pd(a, b) }

        fn scan_up(self, vector: __m512d) -> [__m512d; 2] {
            let pairs = self.min(vector, _mm512_movedup_pd(vector));
            let fours = self.min(pairs, _mm512_permutex_pd::<0b01_01_01_00>(pairs));
            let scanned = self.min(fours, _mm512_permutexvar_pd(_mm512_setr_epi64(0, 1, 2, 3, 3, 3, 3, 3), fours));
            [scanned, _mm512_permutexvar_pd(_mm512_set1_epi64(7), scanned)]
        }

        fn scan_down(self, vector: __m512d) -> [__m512d; 2] {
            let pairs = self.min(vector, _mm512_permute_pd::<0xFF>(vector));
            let fours = self.min(pairs, _mm512_permutex_pd::<0b11_10_10_10>(pairs));
            let scanned = self.min(fours, _mm512_permutexvar_pd(_mm512_setr_epi64(4, 4, 4, 4, 4, 5, 6, 7), fours));
            [scanned, _mm512_broadcastsd_pd(_mm512_castpd512_pd128(scanned))]
        }

        fn keep_below(self, vector: __m512d, a: __m512d, b: __m512d) -> (__m512d, usize) {
            let kept = _mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b);
            (_mm512_mask_blend_pd(kept, self.splat(INFINITY), vector), kept.count_ones() as usize)
        }

        fn keep_nonempty(self, vector: __m512d, from: &[u32], to: &[u32]) -> __m512d {
            let kept = _mm256_cmplt_epu32_mask(self.load_ranks(from), self.load_ranks(to));
            _mm512_mask_blend_pd(kept, self.splat(INFINITY), vector)
        }

        fn look_up(self, table: &[f64], ranks: &[u32], first: u32) -> __m512d {
            let start = ranks[0].wrapping_sub(first) as usize;
            if let Some(near) = table.get(start..) && ranks[ranks.len() - 1].wrapping_sub(ranks[0]) < 16 {
                let steps = _mm256_sub_epi32(self.load_ranks(ranks), _mm256_set1_epi32(ranks[0] as i32));
                let [low, high] = match near.first_chunk::<16>() {
                    Some(whole) => [self.load(&whole[..8], 0.0), self.load(&whole[8..], 0.0)],
                    None => [self.load(near, 0.0), self.load(&near[near.len().min(8)..], 0.0)],
                };
                return _mm512_permutex2var_pd(low, _mm512_cvtepu32_epi64(steps), high);
            }
            let mut found = [0.0; 8];
            for (found, rank) in found.iter_mut().zip(ranks) {
                *found = *table.get(rank.wrapping_sub(first) as usize).unwrap_or(&INFINITY);
            }
            _mm512_setr_pd(found[0], found[1], found[2], found[3], found[4], found[5], found[6], found[7])
        }
    }
}

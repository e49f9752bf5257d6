//! *Thinning* replaces a convex function by one that has few corners and lies nowhere above it.
//!
//! A thinned lower bound is still a lower bound, and is cheaper to carry from face to face.

use crate::math::convex::{self, Corner};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::COST_TO_GO_ROUNDING;

/// Thinning cannot leave fewer corners than this: the function's two ends, and the point where its first and last
/// segments meet when they are extended.
pub(super) const FEWEST_CORNERS: usize = 3;

/// Thins a convex function to at most `most` corners, and lowers it least near the value `centre`. `most` must be at
/// least [`FEWEST_CORNERS`]. `spare` is overwritten.
pub(super) fn thin(
    corners: &mut Buffer<Corner>,
    most: usize,
    centre: i64,
    spare: &mut Buffer<Corner>,
    monitor: &Monitor,
) -> Step {
    while corners.len() > most {
        monitor.spend(10 * corners.len())?;
        drop_a_segment(corners, centre);
    }

    // Rounding a corner's place to a whole number may have broken convexity, so take the convex hull again.
    spare.clear();
    spare.reserve(corners.len(), monitor)?;
    corners.iter().for_each(|&corner| convex::put(spare, corner));
    std::mem::swap(corners, spare);
    Ok(())
}

/// The corner that can replace a segment. The corner lies where the two neighbouring segments meet when extended.
struct Replacement {
    corner: Corner,
    /// The distance by which the corner lies under the segment that it replaces.
    loss: f64,
}

impl Replacement {
    /// The replacement for the middle one of the three segments between four corners.
    #[inline]
    fn of(corners: &[Corner]) -> Self {
        let left = corners[1];
        let right = corners[2];
        let before = corners[0].slope_to(left);
        let inner = left.slope_to(right);
        let after = right.slope_to(corners[3]);

        let width = right.x - left.x;
        let share_of_width = (after - inner) / (after - before);
        let x = left.x + ((share_of_width * width as f64) as i64).clamp(0, width);
        let on_left_line = left.y + before * (x - left.x) as f64;
        let on_right_line = right.y - after * (right.x - x) as f64;
        let y = on_left_line.min(on_right_line);
        let loss = left.y + inner * (x - left.x) as f64 - y;

        // Extending a steep neighbour subtracts large numbers, so allow for their rounding.
        let y = y - COST_TO_GO_ROUNDING * (left.y.abs() + right.y.abs());
        Self { corner: Corner { x, y }, loss }
    }
}

/// Replaces one segment by a corner, which can only lower the function. The chosen segment has the least loss relative
/// to its squared distance from `centre`.
fn drop_a_segment(corners: &mut Buffer<Corner>, centre: i64) {
    let weighted_loss = |four: &[Corner]| {
        let Replacement { corner, loss } = Replacement::of(four);
        loss / (1.0 + (corner.x - centre).abs() as f64).powi(2)
    };
    let least_loss = corners.windows(4).map(weighted_loss).enumerate().min_by(|(_, a), (_, b)| a.total_cmp(b));
    let Some((first, _)) = least_loss else { return };

    corners[first + 1] = Replacement::of(&corners[first..first + 4]).corner;
    corners.copy_within(first + 3.., first + 2);
    corners.pop();
}

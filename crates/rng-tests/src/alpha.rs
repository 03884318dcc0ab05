//! The significance level.

use crate::Error;

/// The significance level α: the chance of rejecting sound data. The default is 0.05.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Alpha(f64);

impl Alpha {
    /// A level of `alpha`.
    ///
    /// # Errors
    /// Unless it lies strictly between 0 and 1.
    pub fn new(alpha: f64) -> Result<Self, Error> {
        if alpha > 0.0 && alpha < 1.0 {
            Ok(Self(alpha))
        } else {
            Err(Error::parameter("alpha", alpha, "above 0 and below 1"))
        }
    }

    /// The level as a number.
    pub const fn get(self) -> f64 {
        self.0
    }
}

impl Default for Alpha {
    fn default() -> Self {
        Self(0.05)
    }
}

//! The degrees by which terms are ordered.

/// Terms descend by their degree in the first of these, then in the second, and so on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// A variable that the options name.
    Declared,
    /// Descartes' convention: the last letters are the unknowns, and the first the parameters.
    Unknown,
    Auxiliary,
    /// A call or a power that is no constant.
    Function,
    Parameter,
}

impl Role {
    pub fn of(name: &str) -> Self {
        let mut letters = name.chars();
        match (letters.next(), letters.next().is_some_and(char::is_alphabetic)) {
            (Some('x'..='z'), false) => Self::Unknown,
            (Some('s'..='w'), false) => Self::Auxiliary,
            _ => Self::Parameter,
        }
    }
}

/// A degree for each role, in twelfths so that the common roots have one.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Degrees(pub [i64; 5]);

impl Degrees {
    pub fn linear_in(role: Role) -> Self {
        Self(std::array::from_fn(|at| if at == role as usize { 12 } else { 0 }))
    }

    pub fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at].saturating_add(other.0[at])))
    }

    pub fn times(self, factor: f64) -> Self {
        Self(self.0.map(|degree| (degree as f64 * factor).round() as i64))
    }

    pub fn total(self) -> i64 {
        self.0.into_iter().fold(0, i64::saturating_add)
    }

    /// The first role with a degree, and that degree.
    pub fn leading(self) -> Option<(usize, i64)> {
        self.0.into_iter().enumerate().find(|pair| pair.1 != 0)
    }
}

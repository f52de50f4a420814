//! Which names are functions. Case never matters.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::table::Function;

/// Functions with a standard meaning and no entry, besides `log` with any base.
const SPECIAL: &str = "nthroot fma copysign rint fmod fdim sinc erfi lgamma loggamma \
    polylog lambertw heaviside besselj bessely besseli besselk ellipticf elliptice \
    ellipticpi beta zeta round trunc frac mod rem remainder lg root gcd lcm rootsum";

/// The names of functions that people also give to variables.
const ALSO_VARIABLES: &str = "gamma beta zeta re im arg min max sign floor ceiling round trunc frac \
    mod rem remainder lg pow power root conjugate gcd lcm";

/// No spelling is longer.
const LONGEST: usize = 12;

/// Each name in lower case, with its entry if it has one.
static NAMES: LazyLock<FxHashMap<&[u8], Option<Function>>> = LazyLock::new(|| {
    let spellings = |&f: &Function| f.entry().spellings.iter().map(move |name| (*name, Some(f)));
    let special = SPECIAL.split(' ').map(|name| (name, None));
    let all = Function::ALL.iter().flat_map(spellings).chain(special);
    all.map(|(name, function)| (name.as_bytes(), function)).collect()
});

fn look_up(name: &str) -> Option<Option<Function>> {
    let mut buffer = [0; LONGEST];
    let lower = buffer.get_mut(..name.len())?;
    lower.copy_from_slice(name.as_bytes());
    lower.make_ascii_lowercase();
    NAMES.get(&*lower).copied()
}

pub(super) fn find(name: &str) -> Option<Function> {
    look_up(name)?
}

/// The usual name of a function that has a standard meaning, from any of its spellings. Any other
/// name is free for a function of your own.
///
/// ```
/// assert_eq!(ringfold::known_function("ArcSin"), Some("asin"));
/// assert_eq!(ringfold::known_function("BesselJ"), Some("besselj"));
/// assert_eq!(ringfold::known_function("f"), None);
/// ```
pub fn known_function(name: &str) -> Option<&'static str> {
    let special = || SPECIAL.split(' ').find(|special| special.eq_ignore_ascii_case(name));
    look_up(name)?.map(Function::name).or_else(special)
}

/// Whether calls of this name may obey identities that the ring axioms do not give.
pub fn is_known(name: &str) -> bool {
    let is_logarithm = |(head, base): (&str, &str)| {
        head.eq_ignore_ascii_case("log") && base.chars().all(|c| c == '_' || c.is_numeric())
    };
    look_up(name).is_some() || name.split_at_checked(3).is_some_and(is_logarithm)
}

/// Whether this names a function and hardly ever a variable, so that `sin x` is a mistake.
pub fn is_only_a_function(name: &str) -> bool {
    is_known(name) && !ALSO_VARIABLES.split(' ').any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether no convention gives this function a second argument.
pub fn takes_one_argument(name: &str) -> bool {
    use Function::*;
    find(name).is_some_and(|function| match function {
        Sin | Cos | Tan | Cot | Sec | Csc | Sinh | Cosh | Tanh | Coth | Sech | Csch => true,
        Asin | Acos | Exp | Sqrt | Cbrt | Abs => true,
        _ => name.eq_ignore_ascii_case("ln"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_found_in_any_case() {
        for &function in Function::ALL {
            for name in function.entry().spellings {
                assert_eq!(Function::named(&name.to_uppercase(), function.arity()), Some(function));
            }
        }
        for name in ["ArcTan", "arsinh", "fabs", "Gamma", "log_2", "BesselJ"] {
            assert!(is_known(name), "{name}");
        }
        for name in ["f", "a", "", "αβ", "sine", "arbs", "aexp", "a_very_long_name"] {
            assert!(!is_known(name), "{name}");
        }
        assert_eq!(Function::named("log", 2), None);
    }
}

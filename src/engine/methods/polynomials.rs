//! The methods on polynomials.

use crate::algebra::poly::MonomialOrder;
use crate::algebra::ring::Representation;
use crate::engine::{Combined, Engine, Factorization, euclid, factor, groebner, images, parts};
use crate::error::Result;
use crate::expr::Expr;
use crate::normal::canonical::{Fraction, Polynomial};

impl Engine {
    /// The greatest common divisor of polynomials. That of none, or only zeros, is zero.
    ///
    /// It is unit normal: its leading coefficient is positive over Z, in the first quadrant over
    /// Z\[i\], and 1 over a field. With no domain it is over Z, unless an argument needs Q.
    ///
    /// ```
    /// let engine = ringfold::Engine::new();
    /// let polynomials = engine.parse_all(&["2x^2 - 2y^2", "4x + 4y"])?;
    /// assert_eq!(engine.gcd(&polynomials)?.to_string(), "2*x + 2*y");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` if an argument is not a polynomial over the domain, or over Z/m if Euclid's
    /// algorithm meets a zero divisor.
    pub fn gcd<'a>(&self, polynomials: impl IntoIterator<Item = &'a Expr>) -> Result<Polynomial> {
        euclid::gcd(self, polynomials)
    }

    /// The unit normal least common multiple of polynomials. It has the errors of [`Engine::gcd`].
    pub fn lcm<'a>(&self, polynomials: impl IntoIterator<Item = &'a Expr>) -> Result<Polynomial> {
        euclid::lcm(self, polynomials)
    }

    /// `[g, s, t]` with `g = s*a + t*b` the gcd: of two integers, or in the main variable.
    ///
    /// Here and in the operations below, other variables are parameters that may be divided by.
    ///
    /// # Errors
    /// `Undefined` if the chosen domain lacks an inverse that the answer needs.
    pub fn xgcd(&self, a: &Expr, b: &Expr) -> Result<[Fraction; 3]> {
        euclid::xgcd(self, a, b)
    }

    /// The quotient and the remainder: of two integers, or in the main variable.
    ///
    /// # Errors
    /// `Undefined` if `b` is zero, or the chosen domain lacks an inverse that the answer needs.
    pub fn divide(&self, a: &Expr, b: &Expr) -> Result<[Fraction; 2]> {
        euclid::divide(self, a, b)
    }

    /// The quotient and the remainder of `c^k*a` by `b` in the main variable, which needs no inverse.
    /// `c` is the leading coefficient of `b`, and `k` is one more than the difference of the degrees.
    ///
    /// # Errors
    /// `Undefined` if `b` is zero.
    pub fn pseudo_divide(&self, a: &Expr, b: &Expr) -> Result<[Fraction; 2]> {
        euclid::pseudo_divide(self, a, b)
    }

    /// `[s, t]` with `s*a + t*b = c`, and `s` reduced modulo `b/gcd(a, b)`.
    ///
    /// # Errors
    /// `Undefined` if the gcd does not divide `c`.
    pub fn diophantine(&self, a: &Expr, b: &Expr, c: &Expr) -> Result<[Fraction; 2]> {
        euclid::diophantine(self, a, b, c)
    }

    /// The reduced inverse of `a` modulo an integer or a polynomial.
    ///
    /// # Errors
    /// `Undefined` if the two share a factor, which the message names.
    pub fn inverse(&self, a: &Expr, modulus: &Expr) -> Result<Fraction> {
        euclid::inverse(self, a, modulus)
    }

    /// The irreducible factors of a polynomial or a fraction. Its constant is not factored.
    ///
    /// ```
    /// let factored = ringfold::Engine::new().factor(&"(x^2 - 1)/(2x^2 + 8x + 8)".parse()?)?;
    /// assert_eq!(factored.to_string(), "(x - 1)*(x + 1)/(2*(x + 2)^2)");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` over a Z/m that has zero divisors.
    pub fn factor(&self, expr: &Expr) -> Result<Factorization> {
        factor::factor(self, expr)
    }

    /// As [`Engine::factor`], but only into coprime, square-free factors, which costs far less.
    pub fn square_free(&self, expr: &Expr) -> Result<Factorization> {
        factor::square_free(self, expr)
    }

    /// The roots in the main variable that lie in the domain, with their multiplicities. With no
    /// domain they lie in the field of the coefficients, and they may be fractions in the other variables.
    ///
    /// # Errors
    /// `Undefined` if `expr` is zero, or is no polynomial in that variable.
    pub fn roots(&self, expr: &Expr) -> Result<Vec<(Fraction, u64)>> {
        factor::roots(self, expr)
    }

    /// Terms whose sum is `expr`: its polynomial part in the main variable unless that is zero, and
    /// then its partial fractions over the powers of each irreducible factor of the denominator.
    ///
    /// The terms may divide by polynomials in the other variables that `expr` does not.
    ///
    /// # Errors
    /// `Undefined` if an atom depends on the main variable, or over a Z/m that has zero divisors.
    pub fn apart(&self, expr: &Expr) -> Result<Vec<Expr>> {
        factor::apart(self, expr)
    }

    /// `[unit, content, primitive part]`, whose product is the polynomial. The last two are unit normal.
    ///
    /// The content is the gcd of the coefficients, which with no domain may be rational. If the
    /// engine has a main variable, they are the coefficients of its powers.
    ///
    /// # Errors
    /// `Undefined` if `expr` is not a polynomial over a domain with unique factors.
    pub fn content(&self, expr: &Expr) -> Result<[Polynomial; 3]> {
        parts::content(self, expr)
    }

    /// The resultant in the main variable: the determinant of the Sylvester matrix.
    ///
    /// # Errors
    /// `Undefined` unless both are polynomials in that variable.
    pub fn resultant(&self, a: &Expr, b: &Expr) -> Result<Fraction> {
        parts::resultant(self, a, b)
    }

    /// The discriminant in the main variable, with the sign that gives `b^2 - 4*a*c`.
    ///
    /// # Errors
    /// `Undefined` unless `expr` is a polynomial of positive degree in that variable.
    pub fn discriminant(&self, expr: &Expr) -> Result<Fraction> {
        parts::discriminant(self, expr)
    }

    /// Solves congruences, each a residue and an integer modulus. A residue is an integer or a
    /// polynomial over Z, and the moduli may share factors.
    ///
    /// # Errors
    /// `Undefined` if the residues contradict each other or are not over Z; `Usage` if a modulus is
    /// not a positive integer, or the domain is not Z or Q.
    pub fn chinese_remainder(
        &self,
        congruences: &[(Expr, Expr)],
        representation: Representation,
    ) -> Result<Combined> {
        images::chinese_remainder(self, congruences, representation)
    }

    /// The polynomial in `variables` that takes the given value at each point, by Newton's method.
    /// On a full grid it is the only one of least degree in each variable.
    ///
    /// Coordinates and values may hold other variables, as parameters.
    ///
    /// # Errors
    /// `Undefined` if one point has two values; `Usage` if a point has the wrong number of
    /// coordinates, or holds one of the `variables`.
    pub fn interpolate(
        &self,
        variables: &[&str],
        points: &[(Vec<Expr>, Expr)],
    ) -> Result<Fraction> {
        images::interpolate(self, variables, points)
    }

    /// The reduced Gröbner basis of the ideal that the polynomials generate, in the engine's order
    /// of variables. Its members are monic in `order`, and come by increasing leading monomial.
    /// Like every polynomial, each prints its terms in lexicographic order.
    ///
    /// ```
    /// use ringfold::{Engine, MonomialOrder};
    ///
    /// let engine = Engine::new();
    /// let basis = engine.groebner(&engine.parse_all(&["x + y - 3", "x*y - 1"])?, MonomialOrder::Lex)?;
    /// assert_eq!(basis.iter().map(|p| p.to_string()).collect::<Vec<_>>(), ["y^2 - 3*y + 1", "x + y - 3"]);
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` unless the domain is a field, and each argument a polynomial in variables.
    pub fn groebner<'a>(
        &self,
        polynomials: impl IntoIterator<Item = &'a Expr>,
        order: MonomialOrder,
    ) -> Result<Vec<Polynomial>> {
        groebner::groebner(self, polynomials, order)
    }
}

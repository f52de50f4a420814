//! Terms with their values at one point where the assumptions hold.

use num_complex::Complex64;

use crate::algebra::ball::{Ball, Balls};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId};
use crate::functions::enclose_node;
use crate::normal::{Constant, Judge, Setting};

const DOUBLES: u32 = 53;

/// Two values are taken to be equal within this part of their size.
pub const TOLERANCE: f64 = 1e-10;

pub struct Sample<'a> {
    /// That of the expression, and the terms that are tried.
    pub arena: Arena,
    pub setting: &'a Setting,
    pub budget: &'a Budget,
    pub pi: NodeId,
    pub i: NodeId,
    arithmetic: Balls,
    balls: Vec<Ball>,
    sizes: Vec<u64>,
}

impl<'a> Sample<'a> {
    pub fn new(expr: &Expr, setting: &'a Setting, budget: &'a Budget) -> Result<Option<Self>> {
        let mut arena = (**expr.arena()).clone();
        let [pi, i] =
            [Constant::Pi, Constant::I].map(|c| arena.append(setting.spelling(c).arena()));
        let balls = Judge::new(expr, setting, budget)?.sample(&arena)?;
        let arithmetic = Balls::new(DOUBLES, budget);
        Ok(balls.map(|balls| Self {
            arena,
            setting,
            budget,
            pi,
            i,
            arithmetic,
            balls,
            sizes: Vec::new(),
        }))
    }

    pub fn size(&mut self, term: NodeId) -> u64 {
        self.arena.extend_sizes(&mut self.sizes);
        self.sizes[term.index()]
    }

    fn ball(&mut self, term: NodeId) -> Result<&Ball> {
        for id in self.arena.ids_from(self.balls.len()) {
            let operands =
                self.arena.children(id).iter().map(|child| self.balls[child.index()].clone());
            self.balls.push(enclose_node(
                &self.arithmetic,
                &self.arena,
                id,
                &Vec::from_iter(operands),
            )?);
        }
        Ok(&self.balls[term.index()])
    }

    pub fn is_near_zero(&mut self, term: NodeId) -> Result<bool> {
        self.ball(term).map(|ball| ball.is_finite() && ball.contains_zero())
    }

    /// The value of a term, if it is sharp and not zero.
    pub fn value(&mut self, term: NodeId) -> Result<Option<Complex64>> {
        let ball = self.ball(term)?;
        let [[a, b], [c, d]] = [ball.re().bounds(), ball.im().bounds()];
        let value = Complex64::new(a.midpoint(b), c.midpoint(d));
        let is_sharp = ball.is_finite() && b - a + d - c < 100.0 * TOLERANCE * value.l1_norm();
        Ok(is_sharp.then_some(value))
    }
}

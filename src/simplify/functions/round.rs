//! One round: the sources offer other terms for subterms, those that are proved meet in a graph, and
//! the cheapest term comes out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::spelling::Spelling;
use super::tuning::{MOST_FAILURES, MOST_ROUGHNESS, PROOF_SHARE};
use crate::error::{Result, defined};
use crate::expr::{Expr, NodeId, Stored};
use crate::graph::{Algebra, EGraph, extract};
use crate::normal::{Judge, Normalizer, Region, Setting};
use crate::simplify::algebra::by_algebra;
use crate::simplify::effort::{Effort, Search, Source};
use crate::simplify::job::Job;
use crate::simplify::pass::in_reading_order;
use crate::simplify::tuning::CLASS_SHARE;

/// What lasts from one round to the next.
pub struct Memory<'a> {
    input: &'a Expr,
    region: Option<Region>,
    spelling: Spelling,
    /// Whether some candidate was refused for a pole, which a later expression may show to be none.
    has_doubts: bool,
    /// Each subterm with a candidate that was no use for it.
    rejected: FxHashSet<(Expr, Expr)>,
    /// Each subterm with a rough candidate that algebra has seen.
    shortened: FxHashSet<(Expr, Expr)>,
    /// The constants for which no short form was found.
    pub formless: FxHashSet<Expr>,
}

pub struct Round<'a, 'b> {
    pub job: Job<'a>,
    pub expr: &'a Expr,
    pub memory: &'a mut Memory<'b>,
    region: Option<Region>,
    sizes: Vec<u64>,
    /// For a subterm, the cheapest term that is proved equal to it.
    found: FxHashMap<NodeId, Expr>,
    failures: usize,
    /// Whether only a candidate that [settles](Self::is_settled) the whole is wanted.
    must_settle: bool,
}

impl<'a> Memory<'a> {
    pub fn new(input: &'a Expr, setting: &Setting) -> Self {
        let (spelling, (rejected, shortened, formless)) =
            (Spelling::of(input, setting), Default::default());
        Self { input, region: None, spelling, has_doubts: false, rejected, shortened, formless }
    }
}

impl<'a, 'b> Round<'a, 'b> {
    pub fn new(
        job: Job<'a>,
        expr: &'a Expr,
        memory: &'a mut Memory<'b>,
        must_settle: bool,
    ) -> Self {
        if std::mem::take(&mut memory.has_doubts) {
            memory.rejected.clear();
            memory.shortened.clear();
        }
        Self {
            job,
            expr,
            region: None,
            memory,
            sizes: expr.arena().sizes(),
            found: FxHashMap::default(),
            failures: 0,
            must_settle,
        }
    }

    /// The subterms that hold a function, a root or a constant and are not inside a longer sum or
    /// product, outermost first.
    pub fn sites(&self) -> Vec<NodeId> {
        let (arena, setting, mut holds) = (self.expr.arena(), self.job.theory.setting, Vec::new());
        for id in arena.ids() {
            holds.push(match arena.node(id) {
                Stored::Variable(name) => setting.is_irrational(arena.name(name)),
                _ => {
                    arena.looks_like_atom(id) || arena.children(id).iter().any(|x| holds[x.index()])
                }
            });
        }
        let chains = arena.chains(self.expr.root(), |_| false).into_iter().rev();
        let sites =
            chains.map(|chain| chain.id).filter(|&id| holds[id.index()] && self.size(id) > 1);
        sites.take(if self.must_settle { 1 } else { usize::MAX }).collect()
    }

    pub fn size(&self, site: NodeId) -> u64 {
        self.sizes[site.index()]
    }

    /// The size that a candidate for a subterm has to beat.
    pub fn size_to_beat(&self, site: NodeId) -> u64 {
        self.found.get(&site).map_or(self.size(site), Expr::size)
    }

    /// Whether the whole has shrunk so far that nothing else in this round matters.
    pub fn is_settled(&self) -> bool {
        2 * self.size_to_beat(self.expr.root()) <= self.size(self.expr.root())
    }

    /// Whether a shorter term is worth a function that the input does not have.
    pub fn is_terse(&self) -> bool {
        !self.job.search.cost.is_for_readers() && !self.job.search.cost.shares_subexpressions()
    }

    fn is_cheaper(&self, candidate: &Expr, rival: &Expr) -> bool {
        let fits = self.job.search.cost.allows_growth() || candidate.size() <= rival.size();
        // A sign reads better before a call than inside it.
        let weight = |expr: &Expr| {
            let arena = expr.arena();
            let calls = arena.ids().filter(|&id| matches!(arena.node(id), Stored::Call(..)));
            let arguments = calls.flat_map(|id| arena.children(id));
            let signs = arguments.filter(|&&id| arena.factors(id, |_| false).1).count();
            (arena.weight(expr.root(), &*self.job.search.cost), signs)
        };
        fits && weight(candidate) < weight(rival)
    }

    /// Takes a candidate for a subterm if it is the best so far, and proved.
    pub fn offer(&mut self, site: NodeId, candidate: &Expr) -> Result<bool> {
        let pair = (Expr::copy_of(self.expr.arena(), site), self.memory.spelling.apply(candidate));
        if self.failures == MOST_FAILURES
            || self.must_settle && 2 * pair.1.size() > pair.0.size()
            || !self.is_cheaper(&pair.1, self.found.get(&site).unwrap_or(&pair.0))
            || self.memory.rejected.contains(&pair)
        {
            return Ok(false);
        }
        let is_proved =
            self.job.theory.budget.attempt(PROOF_SHARE, || self.prove(&pair.0, &pair.1))?;
        if is_proved == Some(true) {
            self.found.insert(site, pair.1);
        } else {
            self.failures += 1;
            self.memory.rejected.insert(pair);
        }
        Ok(is_proved == Some(true))
    }

    /// As [`Self::offer`], for a candidate that algebra may have to shorten first.
    pub fn offer_rough(&mut self, site: NodeId, candidate: &Expr) -> Result<bool> {
        let (size, to_beat) = (candidate.size(), self.size_to_beat(site));
        if size < to_beat || self.must_settle {
            return self.offer(site, candidate);
        }
        let pair = (Expr::copy_of(self.expr.arena(), site), candidate.clone());
        if size > MOST_ROUGHNESS * to_beat
            || size < 5
            || pair.0 == pair.1
            || !self.memory.shortened.insert(pair)
        {
            return self.offer(site, candidate);
        }
        let search = &mut Search { effort: Effort::Low, ..self.job.search.clone() };
        search.left_out.push(Source::Rules);
        let Some(short) = defined(by_algebra(Job { search, ..self.job }, candidate))? else {
            return Ok(false);
        };
        self.offer(site, &short.expr)
    }

    fn prove(&mut self, old: &Expr, new: &Expr) -> Result<bool> {
        let (setting, budget) = (self.job.theory.setting, self.job.theory.budget);
        let gap = old - new;
        let Some(mut judge) = defined(Judge::new(&gap, setting, budget))? else { return Ok(false) };
        if !matches!(defined(judge.search(0..1))?, Some(None)) {
            return Ok(false);
        }
        // The expression is defined wherever the input is, and each shows poles that the other hides.
        let mut regions = vec![(self.memory.input, &mut self.memory.region)];
        regions.extend((self.expr != self.memory.input).then_some((self.expr, &mut self.region)));
        for (expr, region) in regions {
            let region = match region {
                Some(region) => region,
                empty => empty.insert(Region::new(expr, setting, budget)?),
            };
            if region.admits(new)? {
                return Ok(defined(judge.prove())? == Some(true));
            }
        }
        self.memory.has_doubts = true;
        Ok(false)
    }

    /// The cheapest term that the candidates give, if it beats the expression.
    pub fn finish(mut self) -> Result<Option<Expr>> {
        if self.found.keys().all(|&site| site == self.expr.root()) {
            let whole = self.found.remove(&self.expr.root());
            return Ok(whole.map(|whole| in_reading_order(whole.arena(), whole.root())));
        }
        let theory = self.job.theory;
        let (normalizer, [root]) =
            Normalizer::new([self.expr], &theory.bare_setting(), theory.budget.clone())?;
        let mut graph = EGraph::new(normalizer, Algebra::Plain, CLASS_SHARE, false);
        graph.add(root)?;
        for site in self.expr.arena().ids() {
            if let Some(other) = self.found.get(&site) {
                let other = graph.normalizer().arena_mut().append(other.arena());
                graph.add_equal([site, other])?;
            }
        }
        let best = extract(&mut graph, root, &[], &*self.job.search.cost);
        let best = in_reading_order(graph.normalizer().arena(), best);
        Ok(self.is_cheaper(&best, self.expr).then_some(best))
    }
}

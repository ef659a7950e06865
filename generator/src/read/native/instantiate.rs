//! Makes a nonterminal of each rule, and of each use of a parameterised rule with new arguments.
//!
//! That this ends is checked first, as in Menhir: it does unless a parameter comes back to itself
//! wrapped in something larger.

use std::collections::HashMap;
use std::rc::Rc;

use super::resolve::{Body, Reference, Template, TemplateId};
use super::syntax::Rule;
use super::term::{Form, Speller, Term};
use crate::analysis::Components;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{NonterminalId, Symbol, Terminal};
use crate::read::limits::{INSTANCE_SIZE, INSTANCES, NESTING, PARAMETERS};
use crate::read::unused::unused_rule;

/// A rule without parameters. Its index is its [`NonterminalId`].
pub struct Instance<'a> {
    pub syntax: &'a Rule,
    /// The rule's name, with the arguments if it has any.
    pub name: String,
    pub arguments: Vec<Rc<Term<Symbol>>>,
    pub bodies: Vec<Body<'a, Symbol>>,
    template: TemplateId,
}

/// The rules without parameters in written order, then the instances; `None` if they are too many.
pub fn rules<'a>(
    templates: &[Template<'a>],
    terminals: &[Terminal],
    found: &mut Vec<Diagnostic>,
) -> Option<Vec<Instance<'a>>> {
    let endless = endless_expansions(templates);
    if !endless.is_empty() || templates.iter().any(|t| t.syntax.parameters.len() > PARAMETERS.most)
    {
        found.extend(endless);
        return None;
    }
    let mut maker = Maker {
        templates,
        terminals,
        instances: Vec::new(),
        ids: HashMap::new(),
        made: 0,
        size: 0,
        failure: None,
    };
    let ids = || (0..templates.len()).map(TemplateId::new);
    for id in ids().filter(|id| templates[id.index()].syntax.parameters.is_empty()) {
        maker.instance(id, Vec::new(), Span::default());
    }
    let mut next = 0;
    while next < maker.instances.len() && maker.failure.is_none() {
        maker.fill(next);
        next += 1;
    }
    if let Some(error) = maker.failure {
        found.push(error);
        return None;
    }
    let mut is_used = vec![false; templates.len()];
    maker.instances.iter().for_each(|instance| is_used[instance.template.index()] = true);
    let unused =
        ids().filter(|id| !is_used[id.index()]).map(|id| &templates[id.index()].syntax.name);
    found.extend(unused.map(|name| unused_rule(&name.text, name.span)));
    Some(maker.instances)
}

/// The name of a symbol before the grammar is finished.
pub fn name_of<'a>(
    symbol: Symbol,
    terminals: &'a [Terminal],
    instances: &'a [Instance<'_>],
) -> &'a str {
    match symbol {
        Symbol::Terminal(id) => &terminals[id.index()].name,
        Symbol::Nonterminal(id) => &instances[id.index()].name,
    }
}

struct Maker<'a, 'p> {
    templates: &'p [Template<'a>],
    terminals: &'p [Terminal],
    instances: Vec<Instance<'a>>,
    ids: HashMap<(TemplateId, String), NonterminalId>,
    /// The number of instances that have arguments.
    made: usize,
    /// About how long they would be if they were written out.
    size: usize,
    failure: Option<Diagnostic>,
}

impl Maker<'_, '_> {
    fn fill(&mut self, index: usize) {
        let template = &self.templates[self.instances[index].template.index()];
        let arguments = self.instances[index].arguments.clone();
        let sized = |term: Rc<_>| (self.spell([&*term]).len(), term);
        let arguments: Vec<_> = arguments.into_iter().map(sized).collect();
        for body in &template.bodies {
            if !arguments.is_empty() {
                let action = body.syntax.action.as_ref().map_or(0, |action| action.code.text.len());
                self.grow(1 + body.syntax.span.range().len() + action, body.syntax.span);
            }
            let terms = body.terms.iter().map(|term| self.substitute(term, &arguments)).collect();
            let body = Body { syntax: body.syntax, terms, mark: body.mark.clone() };
            self.instances[index].bodies.push(body);
        }
    }

    /// Each of `arguments` comes with the length of its spelling.
    fn substitute(
        &mut self,
        term: &Term<Reference>,
        arguments: &[(usize, Rc<Term<Symbol>>)],
    ) -> Term<Symbol> {
        term.map(&mut |reference, span| match reference {
            Reference::Terminal(id) => Form::Leaf(Symbol::Terminal(*id)),
            Reference::Parameter(index) => {
                let (size, argument) = &arguments[*index];
                self.grow(*size, span);
                Form::Argument(Rc::clone(argument))
            }
            Reference::Rule(template, given) => {
                let given = given.iter().map(|term| match self.substitute(term, arguments) {
                    Term { form: Form::Argument(passed_on), .. } => passed_on,
                    term => Rc::new(term),
                });
                let given = given.collect();
                Form::Leaf(Symbol::Nonterminal(self.instance(*template, given, span)))
            }
        })
    }

    fn instance(
        &mut self,
        template: TemplateId,
        arguments: Vec<Rc<Term<Symbol>>>,
        span: Span,
    ) -> NonterminalId {
        if self.failure.is_some() {
            return NonterminalId::new(0);
        }
        let spelt = self.spell(arguments.iter().map(|argument| &**argument));
        let fresh = NonterminalId::new(self.instances.len());
        let id = *self.ids.entry((template, spelt.clone())).or_insert(fresh);
        if id == fresh {
            let syntax = self.templates[template.index()].syntax;
            let mut name = syntax.name.text.clone();
            if !arguments.is_empty() {
                name += &format!("<{spelt}>");
                self.admit(&arguments, span);
            }
            self.instances.push(Instance { syntax, name, arguments, bodies: Vec::new(), template });
        }
        self.grow(spelt.len(), span);
        id
    }

    fn spell<'t>(&self, terms: impl IntoIterator<Item = &'t Term<Symbol>>) -> String {
        let name_of = |symbol: &Symbol| name_of(*symbol, self.terminals, &self.instances);
        Speller { name_of: &name_of, shows_binders: true }.joined(terms, ", ")
    }

    fn admit(&mut self, arguments: &[Rc<Term<Symbol>>], span: Span) {
        self.made += 1;
        if self.made > INSTANCES.most {
            self.failure = Some(INSTANCES.exceeded().at(span));
        } else if arguments.iter().any(|argument| argument.depth() > NESTING.most) {
            self.failure = Some(NESTING.exceeded().at(span));
        }
    }

    fn grow(&mut self, size: usize, span: Span) {
        self.size += size;
        if self.size > INSTANCE_SIZE.most && self.failure.is_none() {
            self.failure = Some(INSTANCE_SIZE.exceeded().at(span));
        }
    }
}

/// How the parameters of all rules, numbered in a row, are passed to each other.
struct Flow<'a, 'p> {
    templates: &'p [Template<'a>],
    /// By rule, the number of its first parameter.
    firsts: Vec<usize>,
    edges: Vec<Vec<usize>>,
    /// The edges along which an argument grows, each with the rule that passes it and its place.
    growing: Vec<(usize, usize, &'a Rule, Span)>,
}

impl Flow<'_, '_> {
    /// Adds the edges of the calls in `term`, and gives the parameters that occur in it.
    fn trace(&mut self, term: &Term<Reference>, rule: usize) -> Vec<usize> {
        let mut occurring = Vec::new();
        term.for_each_leaf(&mut |reference| match reference {
            Reference::Terminal(_) => {}
            Reference::Parameter(index) => occurring.push(self.firsts[rule] + index),
            Reference::Rule(callee, arguments) => {
                for (to, argument) in (self.firsts[callee.index()]..).zip(arguments) {
                    for from in self.trace(argument, rule) {
                        self.edges[from].push(to);
                        if !matches!(argument.form, Form::Leaf(Reference::Parameter(_))) {
                            self.growing.push((
                                from,
                                to,
                                self.templates[rule].syntax,
                                argument.span,
                            ));
                        }
                        occurring.push(from);
                    }
                }
            }
        });
        occurring.sort_unstable();
        occurring.dedup();
        occurring
    }
}

fn endless_expansions(templates: &[Template<'_>]) -> Vec<Diagnostic> {
    let mut flow = Flow { templates, firsts: Vec::new(), edges: Vec::new(), growing: Vec::new() };
    for template in templates {
        flow.firsts.push(flow.edges.len());
        flow.edges.extend(template.syntax.parameters.iter().map(|_| Vec::new()));
    }
    for (rule, template) in templates.iter().enumerate() {
        for term in template.bodies.iter().flat_map(|body| &body.terms) {
            flow.trace(term, rule);
        }
    }
    let components = Components::new(&flow.edges);
    let endless = flow.growing.iter().filter(|edge| components.joins(edge.0, edge.1));
    endless
        .map(|&(_, _, rule, span)| {
            Diagnostic::error(format!("the rule `{}` expands for ever", rule.name.text))
                .label(span, "this argument grows each time round")
                .help("in a recursion, pass parameters on unchanged")
        })
        .collect()
}

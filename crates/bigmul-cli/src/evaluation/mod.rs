//! From an operand to its value, in two passes.
//!
//! The survey computes only what is small, and knows the rest by bounds on its size. So `9^9^9^9`
//! is refused before its exponent of 370 million digits is computed. The second pass does the work,
//! and checks each step again, for the sizes that no bound foretold, such as that of a remainder.
//!
//! Under a modulus, each product and power is reduced, with its factors, wherever [`exact`] allows.

mod exact;
mod integer;
mod polynomial;
mod size;
#[cfg(test)]
mod tests;

use anyhow::{Result, bail};
use bigmul::{Integer, Multiplier, Natural, Threads};
use bytesize::KIB;

use self::exact::ExactSteps;
pub use self::integer::residue;
pub use self::polynomial::Polynomial;
use self::size::Size;
use crate::input::{IntegerText, Operation, Reading, Step};
use crate::memory::Budget;

/// The survey takes the steps that need no more memory than this.
const SMALL: u64 = 64 * KIB;
/// What each value takes on the stack, and again in the lists of a call's arguments.
const VALUE_BYTES: u64 = 4 * size_of::<Value>() as u64;
/// The least that a product of polynomials takes for each coefficient.
const COEFFICIENT_BYTES: u64 = 16;
/// A prime with no pattern, modulo which a second evaluation shows the coefficients at the top that
/// are multiples of the modulus and not 0. It can change only the count of zeros at the top.
const WITNESS: u64 = 3_133_965_575_612_453_627;

/// Gives the multiplier for work that peaks at so many bytes.
pub type Supplier<'s> = &'s dyn Fn(u64) -> Result<Multiplier>;

/// An operand that is not known to be too large.
#[derive(Debug)]
pub struct Survey<'t> {
    operand: IntegerText<'t>,
    modulus: Option<&'t Natural>,
    budget: Budget,
    values: Vec<Value>,
}

impl<'t> Survey<'t> {
    pub fn new(operand: IntegerText<'t>, budget: Budget) -> Result<Self> {
        Self::modulo(None, operand, budget)
    }

    /// Surveys an operand of which only the residue is wanted, if there is a `modulus`.
    pub fn modulo(
        modulus: Option<&'t Natural>,
        operand: IntegerText<'t>,
        budget: Budget,
    ) -> Result<Self> {
        let machine = Machine { modulus, budget, held: 0, supplier: None, stack: Vec::new() };
        Ok(Self { operand, modulus, budget, values: machine.run(operand)? })
    }

    /// The bits of the value, if they are known well enough to plan with.
    pub fn bits(&self) -> Option<u64> {
        self.values[0].size().bits()
    }

    pub fn least_bits(&self) -> u64 {
        self.values[0].size().least_bits()
    }

    /// Returns a lower bound on the bits of each result.
    pub fn least_bits_of_each(&self) -> Vec<u64> {
        self.values.iter().map(|value| value.size().least_bits()).collect()
    }

    /// The value, if it took no large step.
    pub fn small(&self) -> Option<&Integer> {
        self.values[0].integer()
    }

    /// All the results, which are computed beside `held` bytes.
    pub fn integers(self, held: u64, supplier: Supplier<'_>) -> Result<Vec<Integer>> {
        self.finish(held, supplier)?.into_iter().map(Value::into_integer).collect()
    }

    pub fn integer(self, held: u64, supplier: Supplier<'_>) -> Result<Integer> {
        self.finish(held, supplier)?.swap_remove(0).into_integer()
    }

    /// The polynomial, and how many coefficients it has over the integers, which is at least `least`.
    pub fn polynomial(
        self,
        least: u64,
        held: u64,
        supplier: Supplier<'_>,
    ) -> Result<(Polynomial, u64)> {
        let Self { operand, modulus, budget, .. } = self;
        let f = self.finish(held, supplier)?.swap_remove(0).into_polynomial();
        let mut len = least.max(f.degree() + 1);
        if modulus.is_some() && len <= f.formal_degree() {
            let witness = WITNESS.into();
            let mut values = Survey::modulo(Some(&witness), operand, budget)?
                .finish(held + f.bytes(), supplier)?;
            len = len.max(values.swap_remove(0).into_polynomial().degree() + 1);
        }
        Ok((f, len))
    }

    fn finish(self, held: u64, supplier: Supplier<'_>) -> Result<Vec<Value>> {
        let Self { operand, modulus, budget, values } = self;
        if values.iter().all(Value::is_known) {
            return Ok(values);
        }
        Machine { modulus, budget, held, supplier: Some(supplier), stack: Vec::new() }.run(operand)
    }
}

#[derive(Debug)]
enum Value {
    Integer(Integer),
    Polynomial(Polynomial),
    /// What the survey has left out. Nothing is known of a polynomial's size.
    Unknown(Size),
}

impl Value {
    fn is_known(&self) -> bool {
        !matches!(self, Self::Unknown(_))
    }

    fn size(&self) -> Size {
        match self {
            Self::Integer(number) => Size::of(number),
            Self::Polynomial(_) => Size::ANY,
            Self::Unknown(size) => *size,
        }
    }

    fn bytes(&self) -> u64 {
        let heap = match self {
            Self::Integer(number) => number.bits() / 8,
            Self::Polynomial(polynomial) => polynomial.bytes(),
            Self::Unknown(size) => size.least_bits() / 8,
        };
        heap + VALUE_BYTES
    }

    fn integer(&self) -> Option<&Integer> {
        if let Self::Integer(number) = self { Some(number) } else { None }
    }

    fn into_integer(self) -> Result<Integer> {
        let Self::Integer(number) = self else { bail!("this takes integers, and no variable") };
        Ok(number)
    }

    fn into_polynomial(self) -> Polynomial {
        match self {
            Self::Integer(number) => Polynomial::monomial(number, 0),
            Self::Polynomial(polynomial) => polynomial,
            Self::Unknown(_) => unreachable!("the value is known"),
        }
    }
}

struct Machine<'s> {
    modulus: Option<&'s Natural>,
    budget: Budget,
    /// The bytes that are taken, those of the stack included.
    held: u64,
    /// `None` in the survey.
    supplier: Option<Supplier<'s>>,
    stack: Vec<Value>,
}

impl Machine<'_> {
    fn run(mut self, operand: IntegerText<'_>) -> Result<Vec<Value>> {
        match operand {
            Reading::Plain(numeral) => self.take(Step::Numeral(numeral), false)?,
            Reading::Expression(expression) => {
                let mut exact = self.modulus.map(|_| ExactSteps::of(expression)).transpose()?;
                expression.walk(|step| {
                    self.take(step, exact.as_mut().is_some_and(|exact| exact.may_reduce(step)))
                })?;
            }
        }
        let values = std::mem::take(&mut self.stack);
        self.held -= values.iter().map(Value::bytes).sum::<u64>();
        values.into_iter().map(|value| self.reduced(value)).collect()
    }

    /// Takes a step. If it `may_reduce`, its integers are treated as constant polynomials.
    fn take(&mut self, step: Step<'_>, may_reduce: bool) -> Result<()> {
        let value = match step {
            Step::Word(word) => Value::Integer(word.into()),
            Step::Variable => Value::Polynomial(Polynomial::monomial(1.into(), 1)),
            Step::Numeral(numeral) => match self.multiplier(numeral.parsing_peak())? {
                Some(multiplier) => Value::Integer(numeral.value(&multiplier)?),
                None => Value::Unknown(Size::of_numeral(&numeral)),
            },
            Step::Apply(operation) => {
                let arguments = self.stack.split_off(self.stack.len() - operation.arguments());
                self.held -= arguments.iter().map(Value::bytes).sum::<u64>();
                if !may_reduce
                    && !arguments.iter().any(|value| matches!(value, Value::Polynomial(_)))
                {
                    return self.on_integers(operation, arguments);
                }
                let result = self.on_polynomials(operation, arguments)?;
                result.map_or(Value::Unknown(Size::ANY), Value::Polynomial)
            }
        };
        self.push(value);
        Ok(())
    }

    fn push(&mut self, value: Value) {
        self.held += value.bytes();
        self.stack.push(value);
    }

    fn on_integers(&mut self, operation: Operation, arguments: Vec<Value>) -> Result<()> {
        integer::admit(operation, arguments.iter().map(Value::integer))?;
        let sizes: Vec<_> = arguments.iter().map(Value::size).collect();
        let (size, is_known) =
            (Size::after(operation, &sizes), arguments.iter().all(Value::is_known));
        let bits = if is_known { Size::most_bits } else { Size::least_bits };
        let peak = integer::peak(operation, &sizes, size, bits) + VALUE_BYTES * sizes.len() as u64;
        match self.multiplier(peak)?.filter(|_| is_known) {
            Some(multiplier) => {
                let numbers =
                    arguments.into_iter().map(Value::into_integer).collect::<Result<_>>()?;
                let results = integer::apply(operation, numbers, &multiplier)?;
                results.into_iter().for_each(|result| self.push(Value::Integer(result)));
            }
            None => (0..operation.results()).for_each(|_| self.push(Value::Unknown(size))),
        }
        Ok(())
    }

    /// `None` if the survey leaves it out.
    fn on_polynomials(
        &self,
        operation: Operation,
        mut arguments: Vec<Value>,
    ) -> Result<Option<Polynomial>> {
        use Operation::*;
        let factors = match operation {
            Multiply => 2,
            Power => 1,
            _ => 0,
        };
        for factor in &mut arguments[..factors] {
            *factor = self.reduced(std::mem::replace(factor, Value::Unknown(Size::ANY)))?;
        }
        let held = arguments.iter().map(Value::bytes).sum();
        let is_known = arguments.iter().all(Value::is_known);
        let multiplier = |degree: u64, peak: u64| {
            self.budget.beside(degree.saturating_mul(COEFFICIENT_BYTES))?;
            Ok::<_, anyhow::Error>(self.multiplier(peak.saturating_add(held))?.filter(|_| is_known))
        };
        let mut arguments = arguments.into_iter();
        let mut next = || arguments.next().expect("an argument");
        match (operation, next()) {
            (Negate | Add | Subtract | Multiply, _) if !is_known => Ok(None),
            (Negate, f) => Ok(Some(f.into_polynomial().negate())),
            (Add, f) => Ok(Some(f.into_polynomial().plus(next().into_polynomial()))),
            (Subtract, f) => Ok(Some(f.into_polynomial().plus(next().into_polynomial().negate()))),
            (Multiply, f) => {
                let (f, g) = (f.into_polynomial(), next().into_polynomial());
                let multiplier =
                    multiplier(f.degree() + g.degree(), f.product_peak(&g, self.modulus))?;
                multiplier.map(|multiplier| f.times(&g, self.modulus, &multiplier)).transpose()
            }
            (Power, base) => {
                let exponent @ (Value::Integer(_) | Value::Unknown(_)) = next() else {
                    bail!("an exponent cannot hold the variable");
                };
                integer::admit(Power, [None, exponent.integer()])?;
                let Value::Polynomial(f) = base else { return Ok(None) };
                let degree = f.degree().saturating_mul(exponent.size().least_word());
                let multiplier = multiplier(degree, f.power_peak(exponent.size(), self.modulus))?;
                let power =
                    |multiplier| f.pow(&exponent.into_integer()?, self.modulus, &multiplier);
                multiplier.map(power).transpose()
            }
            _ => bail!(
                "the variable can only be added, subtracted, multiplied and raised to a power"
            ),
        }
    }

    /// Under a modulus, turns `value` into a polynomial whose coefficients are smaller than it.
    fn reduced(&self, value: Value) -> Result<Value> {
        let Some(modulus) = self.modulus else { return Ok(value) };
        if !value.is_known() {
            return Ok(Value::Unknown(Size::ANY));
        }
        let f = value.into_polynomial();
        Ok(match self.multiplier(f.reduction_peak(modulus))? {
            Some(multiplier) => Value::Polynomial(f.reduced(Some(modulus), &multiplier)?),
            None => Value::Unknown(Size::ANY),
        })
    }

    /// The multiplier for a step that takes `peak` bytes with its arguments, if they fit. `None` if
    /// the survey leaves it out.
    fn multiplier(&self, peak: u64) -> Result<Option<Multiplier>> {
        let all = self.held.saturating_add(peak);
        self.budget.beside(all)?;
        match self.supplier {
            Some(supplier) => supplier(all).map(Some),
            None => Ok((peak <= SMALL).then(|| Multiplier::new().threads(Threads::One))),
        }
    }
}

//! Points as strings of bits.

use ga_core::{Error, Random, Space};
use serde::{Deserialize, Serialize};

/// An `f64` tells no more steps apart.
const MOST_BITS: u32 = 52;

/// How variables are written as bits. The default is Gray code, with 25 bits.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Coding {
    /// The bits of a real variable, from 1 to 52. A discrete one gets as few as tell its values apart.
    pub bits: u32,
    /// Whether neighbouring values differ in one bit.
    pub gray: bool,
}

impl Default for Coding {
    fn default() -> Self {
        Self { bits: 25, gray: true }
    }
}

impl Coding {
    pub(crate) fn validate(self) -> Result<(), Error> {
        let allowed = (1..=MOST_BITS).contains(&self.bits);
        Error::require(allowed, "the bits of a real variable", f64::from(self.bits), "from 1 to 52")
    }

    /// Where a bound is missing, the strings cover the range around `centre`.
    pub(crate) fn layout(self, space: &Space, centre: &[f64]) -> Layout {
        let fields = space.variables().iter().zip(centre).map(|(variable, &gene)| {
            let (lower, upper) = variable.range_around(gene);
            match variable.choices() {
                // The first and the last number are the bounds.
                None => Field { bits: self.bits, first: lower, step: (upper - lower) / largest(self.bits) as f64 },
                // Each number is the middle of an equal share of the range, so a value has one number or two.
                Some(count) => {
                    let bits = count.next_power_of_two().ilog2();
                    let step = upper / (1_u64 << bits) as f64;
                    Field { bits, first: step / 2.0, step }
                }
            }
        });
        Layout { gray: self.gray, fields: fields.collect() }
    }
}

/// How a string, which is one word for each variable, stands for genes.
pub(crate) struct Layout {
    gray: bool,
    fields: Vec<Field>,
}

/// The number `i` stands for the gene `first + i step`.
struct Field {
    bits: u32,
    first: f64,
    step: f64,
}

impl Layout {
    /// The string of the nearest genes that have one.
    pub fn encode(&self, genes: &[f64]) -> Vec<u64> {
        let word = |(field, gene): (&Field, &f64)| {
            let number = (((gene - field.first) / field.step + 0.5) as u64).min(largest(field.bits));
            if self.gray { to_gray(number) } else { number }
        };
        self.fields.iter().zip(genes).map(word).collect()
    }

    pub fn decode(&self, string: &[u64]) -> Vec<f64> {
        let gene = |(field, &word): (&Field, &u64)| {
            let number = if self.gray { from_gray(word) } else { word };
            field.first + number as f64 * field.step
        };
        self.fields.iter().zip(string).map(gene).collect()
    }

    /// The number of bits in a string.
    pub fn length(&self) -> usize {
        self.fields.iter().map(|field| field.bits as usize).sum()
    }

    /// Flips one bit, counted along the whole string.
    pub fn flip(&self, string: &mut [u64], mut bit: usize) {
        for (field, word) in self.fields.iter().zip(string) {
            if bit < field.bits as usize {
                *word ^= 1 << bit;
                return;
            }
            bit -= field.bits as usize;
        }
    }

    /// Flips each bit with a chance of `rate`.
    pub fn mutate(&self, string: &mut [u64], rate: f64, random: &mut Random) {
        // The gaps between flips are geometric, and drawing those spares a draw for every bit.
        let mut gap = || (libm::log1p(-random.uniform()) / libm::log1p(-rate)).abs().floor();
        let length = self.length() as f64;
        let mut bit = gap();
        while bit < length {
            self.flip(string, bit as usize);
            bit += 1.0 + gap();
        }
    }
}

fn largest(bits: u32) -> u64 {
    (1 << bits) - 1
}

fn to_gray(number: u64) -> u64 {
    number ^ (number >> 1)
}

/// Each bit of the number is the parity of the code's bits from there up.
fn from_gray(code: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].into_iter().fold(code, |number, shift| number ^ (number >> shift))
}

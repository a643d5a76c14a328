//! Packed bits against a vector of `bool`, on both sides of the length that lies inline.

use fastrand::Rng;

use super::Bits;

fn random_bits(random: &mut Rng) -> Vec<bool> {
    let length = random.choice([0, 1, 7, 63, 64, 65, 127, 128, 129, 300]).unwrap();
    let density = random.choice([0.0, 0.5, 0.99, 1.0]).unwrap();
    (0..length).map(|_| random.f64() < density).collect()
}

#[test]
fn any_sequence_of_changes_agrees_with_the_model() {
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let mut model = random_bits(random);
        let mut bits: Bits = model.iter().copied().collect();
        for _ in 0..8 {
            let other = random_bits(random);
            let (packed, bit): (Bits, _) = (other.iter().copied().collect(), random.bool());
            let mut within = |length: usize| {
                let start = random.usize(..=length);
                start..random.usize(start..=length)
            };
            let (own_run, other_run) = (within(model.len()), within(other.len()));
            match random.u8(..9) {
                0 => {
                    bits.extend_from(&packed, other_run.clone());
                    model.extend(&other[other_run]);
                }
                1 => {
                    bits.extend_repeated(bit, other.len());
                    model.resize(model.len() + other.len(), bit);
                }
                2 => {
                    bits.extend_mapped(&other, |bit| !bit);
                    model.extend(other.iter().map(|bit| !bit));
                }
                3 => {
                    bits.extend_reversed(&packed, other.len(), 1);
                    model.extend(other.iter().rev());
                }
                4 => {
                    bits.keep(own_run.clone());
                    model = model[own_run].to_vec();
                }
                5 => {
                    bits.invert();
                    model.iter_mut().for_each(|bit| *bit = !*bit);
                }
                6 => {
                    let count = own_run.len().min(other_run.len());
                    let source = other_run.start..other_run.start + count;
                    bits.copy_from(own_run.start, &packed, source.clone());
                    model[own_run.start..][..count].copy_from_slice(&other[source]);
                }
                7 => {
                    let size = random.usize(2..=64);
                    let places = size / 2..random.usize(size / 2 + 1..=size);
                    bits.set_in_blocks(size, places.clone(), bit);
                    let chosen = (0..model.len()).filter(|at| places.contains(&(at % size)));
                    chosen.for_each(|at| model[at] = bit);
                }
                _ => {
                    bits.push(bit);
                    model.push(bit);
                }
            }
            assert_eq!(bits.iter().collect::<Vec<_>>(), model, "seed {seed}");
            assert_eq!(bits.count_ones(), model.iter().filter(|bit| **bit).count(), "seed {seed}");
            assert_eq!(bits.position(bit), model.iter().position(|own| *own == bit), "seed {seed}");
        }
    }
}

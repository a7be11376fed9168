//! Random statecharts. The tests make each one again from its seed, to interpret it.

mod model;
mod random;
mod write;

pub use self::model::Chart;

/// A spec, and the entry for the list of cases.
pub fn random(seed: u64, index: usize) -> (String, String) {
    let chart = Chart::random(seed);
    let name = format!("M{index}");
    let spec = chart.to_spec(&name);
    let case = format!(
        "Statechart {{ seed: {seed}, spec: {spec:?}, run: {} }},\n",
        chart.to_driver(&name)
    );
    (spec, case)
}

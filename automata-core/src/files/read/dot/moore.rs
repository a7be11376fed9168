//! The outputs that a Moore machine has in its nodes' labels.

use std::collections::HashSet;

use crate::TableKind;
use crate::files::FileError;
use crate::files::read::quoted;
use crate::files::read::sketch::Sketch;

/// Makes the sketch a Moore machine if its nodes' labels hold outputs.
pub(super) fn read_state_outputs(
    sketch: &mut Sketch,
    labels: &[String],
    is_asked_for: bool,
) -> Result<(), FileError> {
    let output = |label: &String| {
        let fields =
            label.strip_prefix('{').and_then(|inner| inner.strip_suffix('}')).unwrap_or(label);
        fields
            .split_once('|')
            .or(fields.split_once('/'))
            .map(|(_, output)| output.trim().to_owned())
    };
    if !is_asked_for && sketch.states.iter().any(|state| state.accepting) {
        return Ok(());
    }
    if !is_asked_for && labels.iter().all(|label| output(label).is_none()) {
        let Some(state) = sketch
            .states
            .iter()
            .zip(labels)
            .find(|(state, label)| !label.is_empty() && state.name != **label)
        else {
            return Ok(());
        };
        // Names would be distinct, so labels that repeat are outputs.
        if labels.iter().collect::<HashSet<_>>().len() == labels.len() {
            let message = format!(
                "no state accepts, and the label {} could be a name or an output",
                quoted(state.1)
            );
            return Err(state.0.at.error(message, "set the option `kind` to `moore` or `dfa`"));
        }
        sketch.notes.push("no state accepts and the nodes' labels repeat, so they were read as a Moore machine's outputs".into());
    }
    sketch.kind = Some(TableKind::Moore);
    for (state, label) in sketch.states.iter_mut().zip(labels) {
        state.output = output(label).unwrap_or(label.clone());
    }
    Ok(())
}

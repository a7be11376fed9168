//! A statechart before it was flattened, for all that must still name its groups.

use std::rc::Rc;

use automata_core::TableKind;
use automata_core::gather::Gather;

use super::{Body, Machine};
use crate::spec::table::{GroupId, TableBody};
use crate::spec::write_statechart;

pub struct Statechart {
    pub kind: TableKind,
    pub written: Rc<TableBody>,
    /// For each row of the flat table, the innermost group that it lies in.
    pub homes: Vec<Option<GroupId>>,
}

impl Statechart {
    /// Each group's name, and the rows of the flat table that lie in it, at any depth.
    pub fn members(&self) -> Vec<(&str, Vec<usize>)> {
        let groups = self.written.groups.iter();
        let mut members = groups.map(|group| (&*group.name.text, Vec::new())).collect_vec();
        for (row, home) in self.homes.iter().enumerate() {
            self.written.outwards(*home).for_each(|group| members[group.0].1.push(row));
        }
        members
    }

    /// Its spec, as a public machine with the name and the surface of `machine`.
    pub fn to_spec(&self, machine: &Machine) -> String {
        let is_partial = matches!(&machine.body, Body::Transducer(body) if body.is_partial);
        let attributes =
            [(is_partial, "#[partial]\n"), (machine.keeps_states(), "#[keep_states]\n")];
        let attributes: String =
            attributes.iter().filter(|pair| pair.0).map(|pair| pair.1).collect();
        let asyncness = if self.written.asyncness.is_some() { "async " } else { "" };
        let (name, generics) = (&machine.header.name, write_statechart::generics(&self.written));
        let lines = write_statechart::body(&self.written);
        let body: String = lines.iter().map(|line| format!("    {line}\n")).collect();
        format!("{attributes}pub {asyncness}{} {name}{generics} {{\n{body}}}\n", self.kind)
    }
}

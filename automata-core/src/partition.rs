//! A partition of states that splits in time proportional to the states named.

use crate::StateId;

/// Each block is a range of `members`, whose marked states are swapped to its front.
/// All indices are 32 bits wide, since a large machine's time goes in cache misses.
pub(crate) struct Partition {
    members: Vec<StateId>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Place {
    block: u32,
    position: u32,
}

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked_end: u32,
    end: u32,
}

impl Block {
    fn new(start: u32, end: u32) -> Block {
        Block { start, marked_end: start, end }
    }
}

impl Partition {
    pub(crate) fn new(block_of: &[usize], block_count: usize) -> Partition {
        let mut sizes = vec![0; block_count];
        block_of.iter().for_each(|&block| sizes[block] += 1);
        let mut blocks = Vec::with_capacity(block_of.len());
        let mut start = 0;
        for size in sizes {
            blocks.push(Block::new(start, start));
            start += size;
        }
        let mut members = vec![StateId::DEAD; block_of.len()];
        let mut places = Vec::with_capacity(block_of.len());
        for (state, &block) in block_of.iter().enumerate() {
            let end = &mut blocks[block].end;
            members[*end as usize] = StateId::new(state);
            places.push(Place { block: block as u32, position: *end });
            *end += 1;
        }
        Partition { members, places, blocks, touched: Vec::new() }
    }

    pub(crate) fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub(crate) fn block_of(&self, state: StateId) -> usize {
        self.places[state.index()].block as usize
    }

    pub(crate) fn members(&self, block: usize) -> &[StateId] {
        &self.members[self.blocks[block].start as usize..self.blocks[block].end as usize]
    }

    /// Parts the distinct `states` from the rest of their blocks. The smaller half is the new block.
    pub(crate) fn split_by(&mut self, states: &[StateId]) {
        let (members, places) = (&mut self.members[..], &mut self.places[..]);
        for &state in states {
            let Place { block: number, position: from } = places[state.index()];
            let block = &mut self.blocks[number as usize];
            if block.end - block.start == 1 {
                continue;
            }
            if block.marked_end == block.start {
                self.touched.push(number);
            }
            let displaced = members[block.marked_end as usize];
            members[from as usize] = displaced;
            members[block.marked_end as usize] = state;
            places[displaced.index()].position = from;
            places[state.index()].position = block.marked_end;
            block.marked_end += 1;
        }
        while let Some(number) = self.touched.pop() {
            let Block { start, marked_end, end } = self.blocks[number as usize];
            let (marked, rest) = (Block::new(start, marked_end), Block::new(marked_end, end));
            let (small, large) = if marked_end - start <= end - marked_end {
                (marked, rest)
            } else {
                (rest, marked)
            };
            self.blocks[number as usize] = large;
            if small.start < small.end {
                for state in &members[small.start as usize..small.end as usize] {
                    places[state.index()].block = self.blocks.len() as u32;
                }
                self.blocks.push(small);
            }
        }
    }
}

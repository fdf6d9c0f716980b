//! One choice of groups, in any shape. It drops members and moves nodes by index, and never reads the description.

use std::sync::Arc;

use super::definition::Variant;
use crate::structure::{Kept, Point};
use crate::variables::{Move, ShapeVariable, Variables, moved_points};

/// The shapes in which joints that are too acute as drawn are looked at again.
const SHAPES_TRIED: u32 = 8;

/// Why a design cannot have a shape and layout. Each node is by its index among those that are left.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Defect {
    /// A model file of it would be refused. The check of that file says why.
    Unsound,
    /// The joint at this node can be checked in other shapes, but not in this one.
    LostJoint(usize),
    /// Nothing holds this node out of the plane, though the whole model has no such node.
    LooseNode(usize),
}

#[derive(Debug)]
pub(crate) struct Layout {
    /// The model as drawn, with all its groups.
    whole: Arc<Variant>,
    pub kept: Kept,
    /// The nodes that are left as they are drawn, and the variables that move them.
    drawn: Vec<Point>,
    shape: Vec<ShapeVariable>,
    /// The welded joints that no shape may take out of the rules, once they have been looked for.
    required_joints: Option<Result<Vec<usize>, Defect>>,
    /// In the shape that was tried last. It is moved in place, unless somebody still holds it.
    variant: Option<Arc<Variant>>,
}

impl Layout {
    /// `removed` says of each group whether it is left out.
    pub fn new(whole: Arc<Variant>, removed: Vec<bool>) -> Self {
        let Variant { structure, variables, .. } = &*whole;
        let kept = Kept::new(structure, removed, |node| variables.presence.must_stay(node));
        let renumbered = |variable: &ShapeVariable| {
            let moves = variable.moves.iter().filter_map(|own| Some(Move { node: kept.nodes[own.node]?, ..*own }));
            ShapeVariable { moves: moves.collect(), ..*variable }
        };
        let shape = variables.shape.list.iter().map(renumbered).collect();
        let drawn = kept.of_nodes(&structure.points);
        Self { whole, kept, drawn, shape, required_joints: None, variant: None }
    }

    /// The nodes that are left, with these values of the shape variables or, without any, as drawn.
    pub fn points(&self, shape: &[f64]) -> Vec<Point> {
        moved_points(&self.shape, shape, &self.drawn)
    }

    /// The variant with its nodes at those points. Removable groups that overlap are no defect yet, and are listed in
    /// its structure.
    pub fn variant(&mut self, shape: &[f64]) -> Result<Arc<Variant>, Defect> {
        // A design that is analysed as drawn has not come from a search.
        if shape.is_empty() || self.whole.requirements.joints.is_none() {
            return self.variant_with(shape, &[]);
        }
        let required = self.required_joints.take().unwrap_or_else(|| self.most_covered_joints());
        let variant = match &required {
            Ok(required) => self.variant_with(shape, required),
            Err(defect) => Err(*defect),
        };
        self.required_joints = Some(required);
        variant
    }

    /// The joints that the rules cover as drawn or, if some are too acute there, in the shape that has most among a few.
    /// A search would otherwise keep a joint acute to escape its checks.
    fn most_covered_joints(&mut self) -> Result<Vec<usize>, Defect> {
        let mut best = self.variant_with(&[], &[])?.joints.clone();
        for step in 0..=SHAPES_TRIED {
            let Some(checked) = best.as_ref().filter(|best| best.has_acute()).map(|best| best.curable) else { break };
            let share = f64::from(step) / f64::from(SHAPES_TRIED);
            let shape: Vec<f64> = self.shape.iter().map(|own| own.least + share * (own.greatest - own.least)).collect();
            if let Ok(other) = self.variant_with(&shape, &[])
                && other.checked_joints().count() > checked
            {
                best = other.joints.clone();
            }
        }
        Ok(best.iter().flat_map(|survey| survey.checked()).collect())
    }

    fn variant_with(&mut self, shape: &[f64], required_joints: &[usize]) -> Result<Arc<Variant>, Defect> {
        let points = self.points(shape);
        let variant = match &mut self.variant {
            Some(shared) => {
                let variant = Arc::make_mut(shared);
                variant.structure.move_to(points).ok_or(Defect::Unsound)?;
                variant.follow_structure(required_joints);
                shared
            }
            None => {
                let Variant { structure, variables, requirements, .. } = &*self.whole;
                let structure = structure.reduced_to(&self.kept, points).ok_or(Defect::Unsound)?;
                let variables = Variables::new(&structure, self.shape.clone(), variables.caps.clone());
                let (variables, requirements) =
                    (variables.or(Err(Defect::Unsound))?, requirements.reduced_to(&self.kept));
                self.variant.insert(Arc::new(Variant::new(structure, variables, requirements, required_joints)))
            }
        };
        if !variant.requirements.suit(&variant.structure) {
            return Err(Defect::Unsound);
        }
        // Both lists are in ascending order.
        let mut checked = variant.checked_joints();
        if let Some(&node) = required_joints.iter().find(|&&node| !checked.any(|other| other == node)) {
            return Err(Defect::LostJoint(node));
        }
        match variant.structure.lateral.loose.first() {
            Some(&node) if self.whole.structure.lateral.loose.is_empty() => Err(Defect::LooseNode(node)),
            _ => Ok(variant.clone()),
        }
    }
}

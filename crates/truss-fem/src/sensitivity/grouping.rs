use crate::Error;

/// Sets of members whose areas change together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grouping {
    pub(crate) of_member: Vec<Option<usize>>,
    pub(crate) members: Vec<Vec<usize>>,
}

impl Grouping {
    /// Takes each member's group, or `None` for a member whose area is fixed.
    ///
    /// # Errors
    /// If a group's number is not below `groups`.
    pub fn new(groups: usize, of_member: impl IntoIterator<Item = Option<usize>>) -> Result<Self, Error> {
        let of_member: Vec<_> = of_member.into_iter().collect();
        let mut members = vec![Vec::new(); groups];
        for (member, group) in of_member.iter().enumerate() {
            if let Some(group) = *group {
                Error::check_index("group", group, groups)?;
                members[group].push(member);
            }
        }
        Ok(Self { of_member, members })
    }

    /// The sum of a term over the members of each group.
    pub(crate) fn sums(&self, term: impl Fn(usize) -> f64) -> Vec<f64> {
        self.members.iter().map(|members| members.iter().map(|&member| term(member)).sum()).collect()
    }

    pub(crate) fn check_members(&self, members: usize) -> Result<(), Error> {
        Error::check_length("members in the grouping", members, self.of_member.len())
    }
}

//! The stages of one model, each made when it is first needed.

use std::sync::{Arc, OnceLock};

use super::{Normal, Trim, Valued};
use crate::budget::{Budget, Limit};
use crate::model::{EdgeId, Model};
use crate::verdict::Reason;

const NO_VALUES: Reason = Reason::Invalid("an ε-cycle improves the value without bound");

pub(crate) struct NormalForms {
    pub(crate) model: Arc<Model>,
    trim: OnceLock<Trim>,
    valued: OnceLock<Result<Valued, Vec<EdgeId>>>,
    normal: OnceLock<Normal>,
}

impl NormalForms {
    pub(crate) fn new(model: Arc<Model>) -> Self {
        Self { model, trim: OnceLock::new(), valued: OnceLock::new(), normal: OnceLock::new() }
    }

    /// Takes over what does not depend on weights, if nothing else has changed since `earlier`.
    pub(crate) fn after(earlier: &Self, model: Arc<Model>) -> Self {
        let trim = earlier.trim.get().filter(|_| model.has_shape_of(&earlier.model)).map(|trim| trim.moved_to(&model));
        Self { trim: trim.map_or_else(OnceLock::new, OnceLock::from), ..Self::new(model) }
    }

    pub(crate) fn trim(&self) -> &Trim {
        self.trim.get_or_init(|| Trim::of(&self.model))
    }

    /// The ε-cycle that leaves the model without values, if there is one.
    pub(crate) fn improving_cycle(&self, budget: &Budget) -> Result<Option<Vec<EdgeId>>, Limit> {
        Ok(self.checked(budget)?.as_ref().err().cloned())
    }

    pub(crate) fn valued(&self, budget: &Budget) -> Result<&Valued, Reason> {
        self.checked(budget)?.as_ref().map_err(|_| NO_VALUES)
    }

    pub(crate) fn normal(&self, budget: &Budget) -> Result<&Normal, Reason> {
        if let Some(normal) = self.normal.get() {
            return Ok(normal);
        }
        let normal = Normal::of(self.valued(budget)?, budget)?;
        budget.poll()?;
        Ok(self.normal.get_or_init(|| normal))
    }

    fn checked(&self, budget: &Budget) -> Result<&Result<Valued, Vec<EdgeId>>, Limit> {
        if let Some(checked) = self.valued.get() {
            return Ok(checked);
        }
        Valued::check(self.trim(), budget).map(|checked| self.valued.get_or_init(|| checked))
    }
}

//! Runs a request and prints its answer: as JSON, or as the renderer `text` writes it.
//!
//! Whatever is generic here is compiled once for each operation, so it hands over to plain functions at once.

use std::any::Any;

use serde::Serialize;
use vault_core::catalogue::answer_to_json;
use vault_core::{Act, Change, ErrorKind, NoDetails, Operation, Outcome, Plan, Planned, Result, Vault};

use crate::Exit;
use crate::flags::Writing;
use crate::output::progress::Progress;
use crate::output::{Page, print_json};
use crate::session::Session;

impl Session {
    pub(crate) fn read<O: Operation + 'static>(
        &self,
        vault: &Vault,
        request: &O,
        text: impl Fn(&mut Page, &O::Output),
    ) -> Result<Exit> {
        self.print(&answer(vault, request)?, text)
    }

    pub(crate) fn write<C: Change + 'static>(
        &self,
        vault: &mut Vault,
        request: &C,
        writing: Writing,
        text: impl Fn(&mut Page, &Outcome<C::Details>),
    ) -> Result<Exit> {
        self.print_outcome(&change(vault, request, writing)?, text)
    }

    pub(crate) fn act<A: Act + 'static>(
        &self,
        vault: &mut Vault,
        request: &A,
        text: impl Fn(&mut Page, &Outcome<A::Details>),
    ) -> Result<Exit> {
        self.print_outcome(&request.perform(vault)?, text)
    }

    /// Prints the answer of an operation in the catalogue.
    pub(crate) fn print<T: Any>(&self, answer: &T, text: impl Fn(&mut Page, &T)) -> Result<Exit> {
        if self.json { print_answer(answer) } else { print_text(&|page| text(page, answer)) }
    }

    /// Prints an answer that may be far larger than the vault. Its JSON is streamed, at the cost of a serializer
    /// of its own.
    pub(crate) fn print_large<T: Serialize>(&self, answer: &T, text: impl Fn(&mut Page, &T)) -> Result<Exit> {
        if !self.json {
            return print_text(&|page| text(page, answer));
        }
        print_json(answer)?;
        Ok(Exit::Fine)
    }

    /// Prints the outcome of an operation in the catalogue.
    pub(crate) fn print_outcome<D: Any>(
        &self,
        outcome: &Outcome<D>,
        text: impl Fn(&mut Page, &Outcome<D>),
    ) -> Result<Exit> {
        let notice = self.root_notice().filter(|_| !outcome.dry_run && !outcome.changed.is_empty());
        if self.json {
            let mut outcome = outcome.with_details(&outcome.details as &dyn Any);
            outcome.notices.extend(notice);
            return print_outcome_json(outcome);
        }
        print_text(&|page| {
            text(page, outcome);
            page.notices(notice.as_slice());
        })
    }
}

/// Answers a request, with a progress bar if it takes a while.
pub(crate) fn answer<O: Operation>(vault: &Vault, request: &O) -> Result<O::Output> {
    let _progress = Progress::show(vault);
    request.run(vault)
}

/// Previews or commits a change.
pub(crate) fn change<C: Change>(
    vault: &mut Vault,
    request: &C,
    writing: Writing,
) -> Result<Outcome<C::Details>> {
    let mut details = None;
    let outcome = carry_out(vault, writing, &mut |vault| {
        let planned = request.plan(vault)?;
        details = Some(planned.details);
        Ok(planned.plan)
    })?;
    let details = details.ok_or_else(|| ErrorKind::Refused.because("the change was never planned"))?;
    Ok(outcome.with_details(details))
}

/// Previews or commits what `plan` works out. A commit calls it once the vault is locked and up to date.
pub(crate) fn carry_out(
    vault: &mut Vault,
    writing: Writing,
    plan: &mut dyn FnMut(&Vault) -> Result<Plan>,
) -> Result<Outcome<NoDetails>> {
    let mut plan =
        |vault: &Vault| plan(vault).and_then(|plan| if writing.strict { plan.strict() } else { Ok(plan) });
    if writing.dry_run {
        return Planned::from(plan(vault)?).preview(vault);
    }
    vault.commit_with(|vault| plan(vault).map(Planned::from))
}

pub(crate) fn print_outcome_json(outcome: Outcome<&dyn Any>) -> Result<Exit> {
    print_json(&outcome.with_details(answer_to_json(outcome.details)?))?;
    Ok(Exit::Fine)
}

fn print_answer(answer: &dyn Any) -> Result<Exit> {
    print_json(&answer_to_json(answer)?)?;
    Ok(Exit::Fine)
}

fn print_text(text: &dyn Fn(&mut Page)) -> Result<Exit> {
    let mut page = Page::new();
    text(&mut page);
    page.print()?;
    Ok(Exit::Fine)
}

"""A background job as the user sees it."""

import time
from collections.abc import Iterator
from itertools import chain, repeat

import streamlit as st

from app.store import Job
from app.ui.common import session
from app.ui.common.markdown import plain
from app.ui.common.polling import redrawn_every

# Each redraw takes processor time from the sampler. So they are few, and the end is watched for in between.
REDRAW_SECONDS = 1.0
WATCH_SECONDS = 0.9


def show_job(job_id: str, *, by_stage: bool = False) -> Job | None:
    """Progress and a cancel button, or why the job stopped; nothing once it is done.

    The whole page reruns when the job ends, or `by_stage` as each stage does. Open no dialog from inside it.
    """
    job, voice = session.store().jobs.find(job_id), session.voice()
    if job is None:
        return None
    if job.is_active:
        watches = chain([0.0], repeat(WATCH_SECONDS))  # at first, the rest of the page is waiting
        _follow(job_id, watches, job if by_stage else None)
    elif job.state == "cancelled":
        st.info(voice("job.cancelled"))
    elif job.state == "failed":
        reasons = [plain(voice.explain(problem)) for problem in job.problems]
        st.error("\n\n".join([voice("job.failed"), *reasons]))
    return job


@redrawn_every(REDRAW_SECONDS)
def _follow(job_id: str, watches: Iterator[float], drawn: Job | None) -> None:
    _show_progress(job_id, drawn)
    _rerun_if_it_ends(job_id, within=next(watches))


def _rerun_if_it_ends(job_id: str, within: float) -> None:
    deadline = time.monotonic() + within
    while time.monotonic() < deadline:
        time.sleep(0.04)
        if (job := session.store().jobs.find(job_id)) is None or not job.is_active:
            st.rerun()


def _show_progress(job_id: str, drawn: Job | None) -> None:
    jobs, voice = session.store().jobs, session.voice()
    job = jobs.find(job_id)
    if job is None or not job.is_active or (drawn and drawn.stage != job.stage):
        st.rerun()
    with st.container(border=True):
        st.progress(job.fraction or 0.0, _status(job))
        if job.is_stalled:
            st.warning(voice("job.stalled"))
        else:
            st.caption(voice("job.retrying" if job.attempts > 1 else "job.keeps_going"))
        if st.button(voice("job.cancel"), key=f"cancel_{job_id}"):
            jobs.cancel(job_id)
            st.rerun()


def _status(job: Job) -> str:
    voice = session.voice()
    if job.state == "queued" and (ahead := session.store().jobs.ahead_of(job.id)):
        return voice("job.waiting", count=ahead)
    stage = voice(f"stage.{job.stage or 'starting'}")
    return stage if job.fraction is None else voice("job.progress", stage=stage, fraction=job.fraction)

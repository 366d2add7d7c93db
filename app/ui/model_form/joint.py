"""Whether a table's units are fitted jointly, and the priors that only a joint fit has."""

import streamlit as st

from app.content.joint.method import JOINT_PARAMETERS
from app.ui.forms.form import Form
from app.ui.model_form.prior import edit_optional_prior, edit_prior
from model.settings import Sampling, Settings, parameters
from model.units.proposal import SAMPLING, usual_joint


def edit_joint(form: Form, settings: Settings) -> Settings:
    if not form.switch("joint", settings.joint is not None):
        return settings.replace(joint=None, sampling=Sampling()) if settings.joint else settings
    if (joint := settings.joint) is None:
        joint, settings = usual_joint(form.table), settings.replace(sampling=SAMPLING)
    if any(each.region for each in form.table.units.values()):
        joint = joint.replace(by_region=form.switch("by_region", joint.by_region))
    if neighbours := joint.neighbours or usual_joint(form.table).neighbours:
        is_used = form.switch("neighbours", bool(joint.neighbours))
        joint = joint.replace(neighbours=neighbours if is_used else None)
    joint = joint.replace(habitat=form.several("habitat", joint.habitat, form.columns, tuple))
    with st.container():
        for each in (*[parameters.HABITAT_EFFECT] * bool(joint.habitat), *JOINT_PARAMETERS):
            joint = joint.replace(**{each.name: edit_prior(form, each, getattr(joint, each.name))})
        is_crowded = form.switch("is_crowded", joint.crowding is not None)
        crowding = edit_optional_prior(form, parameters.CROWDING, joint.crowding, is_wanted=is_crowded)
    return settings.replace(joint=joint.replace(crowding=crowding))

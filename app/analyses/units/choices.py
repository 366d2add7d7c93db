"""What staff have chosen for a joint analysis beyond its model: its map, and how the quota is shared."""

from typing import Literal

from app.analyses.units.maps.boundaries import Boundaries
from app.store import Document, Store
from model.fit import Fit
from model.places.meshes import mesh_outlines
from model.places.neighbours import neighbours_in
from model.places.outlines import Outline
from model.settings import Settings
from model.units.allocation import Sharing
from model.values import Frozen

DOCUMENT = "units"


class UnitChoices(Frozen):
    format: Literal[1] = 1
    boundaries: Boundaries | None = None
    sharing: Sharing = Sharing()

    def outlines(self, fit: Fit) -> dict[str, Outline]:
        """Of the units that have one."""
        names = list(fit.table.units)
        return self.boundaries.outlines(names) if self.boundaries else mesh_outlines(names)

    def with_neighbours(self, fit: Fit, settings: Settings | None) -> Settings | None:
        """These settings with the neighbours that the uploaded boundaries give, unless they have them."""
        if not (self.boundaries and settings and settings.joint) or settings.joint.neighbours == "meshes":
            return None
        found = neighbours_in(self.outlines(fit))
        if not found or found == settings.joint.neighbours:
            return None
        return settings.replace(joint=settings.joint.replace(neighbours=found))


def stored_choices(store: Store, analysis_id: str) -> UnitChoices:
    return choices_in(store.documents.get(analysis_id, DOCUMENT))


def choices_in(document: Document) -> UnitChoices:
    return UnitChoices.model_validate(document.content or {})


def save_choices(store: Store, analysis_id: str, choices: UnitChoices) -> None:
    document = store.documents.get(analysis_id, DOCUMENT)
    if choices != choices_in(document):
        store.documents.save(document, choices.model_dump(mode="json"))

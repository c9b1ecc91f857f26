"""The columns that known programs and databases write, where names alone would mislead."""

from typing import NamedTuple


class Producer(NamedTuple):
    """A table is this producer's if it has all these columns, in any case and punctuation."""

    name: str
    ends: tuple[str, ...] = ()  # two columns, or one that holds 'source (relation) target'
    signs: tuple[str, ...] = ()  # one column, or two that flag the positive and the negative


PRODUCERS = (
    Producer("SIGNOR", ends=("IDA", "IDB"), signs=("EFFECT",)),
    Producer("OmniPath", signs=("is_stimulation", "is_inhibition")),
    Producer("OmniPath", signs=("consensus_stimulation", "consensus_inhibition")),
    # BioGRID's own ids are the only ones that it gives for every row.
    Producer("BioGRID", ends=("BioGRID ID Interactor A", "BioGRID ID Interactor B")),
    Producer("BioGRID", ends=("BIOGRID_ID_A", "BIOGRID_ID_B")),
    Producer("IntAct", ends=("ID(s) interactor A", "ID(s) interactor B")),
    # RegulonDB numbers a factor apart from its gene, so only their names can meet.
    Producer("RegulonDB", ends=("regulatorName", "regulatedName")),
    Producer("RegulonDB", ends=("regulatorName", "regulatedGeneName")),
    Producer("RegulonDB", ends=("tfName", "regulatedName")),
    # A table of synapses also pairs supervoxels, sites and coordinates, which are not neurons.
    Producer("CAVE, for FlyWire and MICrONS", ends=("pre_pt_root_id", "post_pt_root_id")),
    Producer("FlyWire Codex", ends=("pre_root_id", "post_root_id")),
    Producer("FlyWire Codex", ends=("pre_root_id_720575940", "post_root_id_720575940")),
    Producer("neuPrint", ends=("bodyId_pre", "bodyId_post")),
    Producer("neuPrint", ends=("body_pre", "body_post")),
    Producer("CATMAID", ends=("pre_skid", "post_skid")),
    Producer("CATMAID", ends=("pre_skeleton_id", "post_skeleton_id")),
    Producer("pandas, a melted matrix", ends=("index", "variable")),
    Producer("Cytoscape", ends=("shared name",)),
    Producer("Cytoscape", ends=("name",)),
)

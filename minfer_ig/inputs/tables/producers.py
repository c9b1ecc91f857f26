"""The columns that known programs and databases write, where names alone would mislead."""

from typing import NamedTuple


class Producer(NamedTuple):
    """A table is this producer's if it has all these columns, in any case and punctuation."""

    name: str
    endpoints: tuple[str, ...] = ()  # two columns, or one that holds 'source (relation) target'
    signs: tuple[str, ...] = ()  # one column, or two that flag the positive and the negative
    others: tuple[str, ...] = ()  # that tell its tables from those of other programs


PRODUCERS = (
    Producer("SIGNOR", endpoints=("IDA", "IDB"), signs=("EFFECT",)),
    Producer("OmniPath", signs=("is_stimulation", "is_inhibition")),
    Producer("OmniPath", signs=("consensus_stimulation", "consensus_inhibition")),
    # BioGRID's own ids are the only ones that it gives for every row.
    Producer("BioGRID", endpoints=("BioGRID ID Interactor A", "BioGRID ID Interactor B")),
    Producer("BioGRID", endpoints=("BIOGRID_ID_A", "BIOGRID_ID_B")),
    Producer("IntAct", endpoints=("ID(s) interactor A", "ID(s) interactor B")),
    # RegulonDB numbers a factor apart from its gene, so only their names can meet.
    Producer("RegulonDB", endpoints=("regulatorName", "regulatedName")),
    Producer("RegulonDB", endpoints=("regulatorName", "regulatedGeneName")),
    Producer("RegulonDB", endpoints=("tfName", "regulatedName")),
    # A table of synapses also pairs supervoxels, sites and coordinates, which are not neurons.
    Producer("CAVE, for FlyWire and MICrONS", endpoints=("pre_pt_root_id", "post_pt_root_id")),
    Producer("FlyWire Codex", endpoints=("pre_root_id", "post_root_id")),
    Producer("FlyWire Codex", endpoints=("pre_root_id_720575940", "post_root_id_720575940")),
    Producer("neuPrint", endpoints=("bodyId_pre", "bodyId_post")),
    Producer("neuPrint", endpoints=("body_pre", "body_post")),
    Producer("CATMAID", endpoints=("pre_skid", "post_skid")),
    Producer("CATMAID", endpoints=("pre_skeleton_id", "post_skeleton_id")),
    Producer("Neo4j APOC", endpoints=("_start", "_end"), others=("_id", "_labels")),
    Producer("pandas, a melted matrix", endpoints=("index", "variable")),
    Producer("Cytoscape", endpoints=("shared name",)),
    Producer("Cytoscape", endpoints=("name",)),
)

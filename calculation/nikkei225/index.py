from calculation.consultation import QUORUM
from calculation.index import Index
from calculation.messages import message
from calculation.nikkei225.editions import READY_MADE
from calculation.nikkei225.events import Nikkei225Events
from calculation.nikkei225.levels import Nikkei225Levels
from calculation.nikkei225.method import DESCRIPTION, METHOD
from calculation.nikkei225.review import Nikkei225Review
from calculation.nikkei225.review_parameters import SIZE

NIKKEI225 = Index(
    slug="nikkei225",
    name=message("Nikkei 225"),
    description=DESCRIPTION,
    method=METHOD,
    factor_name=message("Price adjustment factor"),
    reviews=Nikkei225Review(),
    events=Nikkei225Events(),
    levels=Nikkei225Levels(),
    factor_places=1,
    allowed_counts=lambda edition: range(edition[SIZE], edition[SIZE] + 1),
    ready_made_editions=READY_MADE,
    names_in_files=("Nikkei Stock Average", "日経平均株価", "日経平均", "日経225", "N225"),
    consultation=(QUORUM,),
)

from indexsite.formats.en.formats import *  # noqa: F403

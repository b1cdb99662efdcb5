"""What `Model.evaluate` returns and raises."""

import json
from typing import Any

from coupledml.spark import Summary


class Evaluation(Summary):
    """What `evaluation.json` holds. In a notebook it shows as the page `evaluation.html`."""

    def __reduce__(self) -> tuple[Any, ...]:
        return Evaluation, (json.dumps(self), self.to_html())


class AlarmError(RuntimeError):
    """`fail_on_alarm=True` met an alarm. `evaluation` holds all the figures."""

    def __init__(self, message: str, evaluation: Evaluation) -> None:
        super().__init__(message)
        self.evaluation = evaluation

    def __reduce__(self) -> tuple[Any, ...]:
        return AlarmError, (str(self), self.evaluation)

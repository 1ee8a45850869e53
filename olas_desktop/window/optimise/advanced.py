"""The solver's settings, which a planner need never open."""

from __future__ import annotations

from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QFormLayout, QSpinBox, QWidget

from olas_core.genetic_settings import VARIANTS, GeneticSettings
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.layout import row
from olas_desktop.window.widgets.text import Button
from olas_planner.planning import RunOptions

_METHODS = {"auto": "Search, then prove", "ga": "Search only", "exact": "Proof only"}


class AdvancedSettings(Card):
    """Every change goes straight into ``Session.options``."""

    def __init__(self, session: Session) -> None:
        super().__init__("Advanced", note="The search is a genetic algorithm.")
        self._session = session
        self.method = QComboBox()
        for method, text in _METHODS.items():
            self.method.addItem(text, method)
        self.variant = QComboBox()
        self.variant.addItems(VARIANTS)
        self.population = QSpinBox(minimum=2, maximum=2000)
        self.generations = QSpinBox(minimum=1, maximum=1_000_000, singleStep=100)
        self.crossover = QDoubleSpinBox(maximum=1, singleStep=0.05)
        self.mutation = QDoubleSpinBox(maximum=1, singleStep=0.05)
        self.seed = QSpinBox(maximum=2**31 - 1)
        self._form = QFormLayout(verticalSpacing=5)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._add("Method", self.method, "The proof shows that no cheaper plan exists.")
        self._add("Variant", self.variant, "Memetic is the strongest; the others are the paper's.")
        self._add("Population", self.population, "How many plans the search keeps at a time.")
        self._add("Generations", self.generations, "The most rounds of the search.")
        self._add("Crossover", self.crossover, "The chance that two plans are combined.")
        self._add("Mutation", self.mutation, "The chance that a plan is changed at random.")
        self._add("Seed", self.seed, "The same seed gives the same search.")
        self.reset_button = Button("Restore defaults", lambda: self._show(RunOptions()), "link")
        self.body.addLayout(self._form)
        self.body.addLayout(row(None, self.reset_button))
        self.body.addStretch(1)
        self._show(session.options)
        for choice in (self.method, self.variant):
            choice.currentIndexChanged.connect(self._store)
        for count in (self.population, self.generations, self.seed):
            count.valueChanged.connect(self._store)
        for chance in (self.crossover, self.mutation):
            chance.valueChanged.connect(self._store)
        self._store()

    def _add(self, name: str, field: QWidget, help: str) -> None:
        field.setToolTip(help)
        field.setAccessibleName(name)
        self._form.addRow(name, field)

    def _show(self, options: RunOptions) -> None:
        self.method.setCurrentIndex(self.method.findData(options.method))
        self.variant.setCurrentText(options.genetic.variant)
        self.population.setValue(options.genetic.population)
        self.generations.setValue(options.genetic.generations)
        self.crossover.setValue(options.genetic.crossover)
        self.mutation.setValue(options.genetic.mutation)
        self.seed.setValue(options.seed)

    def _store(self) -> None:
        self._session.options = RunOptions(
            method=self.method.currentData(),
            genetic=GeneticSettings(
                variant=self.variant.currentText(),
                population=self.population.value(),
                generations=self.generations.value(),
                crossover=self.crossover.value(),
                mutation=self.mutation.value(),
            ),
            seed=self.seed.value(),
        )
        searches = self._session.options.method != "exact"
        genes = self.variant, self.population, self.generations, self.crossover, self.mutation
        for field in (*genes, self.seed):
            field.setEnabled(searches)

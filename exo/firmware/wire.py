"""The heat balance of one metre of 0.51 mm shape-memory wire of the 90 °C kind, cooled by a fan."""

AMBIENT_C = 25.0
FULL_POWER_W = 93.0  # This is 20 V across 4.3 ohms.
HEAT_CAPACITY_J_K = 1.10
LATENT_HEAT_J = 32.0
LOSS_W_K = 0.224
# A wire starts to contract at the first temperature, and is fully relaxed again at the second. Each change is spread
# over `BAND_K`.
CONTRACTS_FROM_C = 88.0
RELAXED_AT_C = 62.0
BAND_K = 10.0


class Wire:
    """A wire's temperature, and its `contraction` from 0 to 1. The firmware and the simulator both use this model."""

    def __init__(self) -> None:
        self.power_w, self.capacity, self.latent, self.loss = FULL_POWER_W, HEAT_CAPACITY_J_K, LATENT_HEAT_J, LOSS_W_K
        self.contracts_from_c, self.relaxed_at_c, self.band_k = CONTRACTS_FROM_C, RELAXED_AT_C, BAND_K
        self.celsius = AMBIENT_C
        self.contraction = 0.0

    def step(self, duty: float, dt: float) -> None:
        self.celsius += (duty * self.power_w - self.loss * (self.celsius - AMBIENT_C)) * dt / self.capacity
        # Between the two branches of the hysteresis loop the length stays; beyond them, heat turns into phase.
        level = self.celsius - self.band_k * self.contraction
        if level > self.contracts_from_c:
            beyond = level - self.contracts_from_c
        elif level < self.relaxed_at_c and self.contraction:
            beyond = level - self.relaxed_at_c
        else:
            return
        latent_k = self.latent / self.capacity
        contraction = min(1.0, max(0.0, self.contraction + beyond / (self.band_k + latent_k)))
        self.celsius -= (contraction - self.contraction) * latent_k
        self.contraction = contraction

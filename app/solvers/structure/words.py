"""Words that several of these reports use."""

from spansage.engine.text import Text

MODE = Text("Mode", "次数")
GAUGE = Text("Gauge", "測点")
STATION = Text("Station (m)", "位置（m）")
FREQUENCY = Text("Frequency (Hz)", "振動数（Hz）")
DAMPING = Text("Damping (%)", "減衰定数（%）")
AMPLITUDE = Text("Amplitude", "振幅")
PHASE = Text("Phase (rad)", "位相（rad）")
MEASURED = Text("Measured", "測定値")
FITTED = Text("Fitted", "同定値")

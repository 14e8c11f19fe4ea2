# The model of the Newton paper's Table 4 at the defaults, on 1 to 144 simulated ranks. Takes some minutes.
# Small: --set ranks=4 --set repeats=1 --set set={"model.rows":100,"model.columns":3000}
source: simulated
machine: ../machines/infiniband.yaml
ranks: [1, 16, 48, 144]
repeats: 1
budget: 0
configs:
  - {name: auto, config: ../newton/table4.yaml}

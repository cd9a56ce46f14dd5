version: 2

models:
  - name: billing_findings
    description: >
      Warnings about bills, SKUs and the cloud's overhead. Grain: day, check, input.
  - name: carbon_findings
    description: >
      Warnings about the grid, and about the inputs of the measures beyond the paper's. Grain: day, check,
      input.
  - name: fleet_errors
    description: >
      Faults that show only once samples are matched to machines, and energy to PUE and intensity. Grain: fault.
  - name: hourly_findings
    description: >
      Warnings about machines, usage and reservations. Grain: day, check, input.
  - name: input_errors
    description: >
      Rows that contradict each other or name what does not exist. Grain: fault.
  - name: net_cost_findings
    description: >
      Warnings about the ledgers of minor services. Grain: day, check, input.
  - name: off_hour_findings
    description: >
      The hours in which a machine counted as off, between its first and last hour on. Grain: month (as its
      first day), check, input.
  - name: stage_totals
    description: >
      What enters and what leaves each hourly stage, for `reconciliation`. Grain: day, stage, side.

graph [
  node [
    id 0
    label "ash"
    weight 2.5
  ]
  node [
    id 1
    label "elm"
    weight 1
  ]
  node [
    id 2
    label "oak"
    weight 1
  ]
  node [
    id 3
    label "yew, old"
    weight 1
  ]
  node [
    id 4
    label "fr&#234;ne"
    weight 1
  ]
  node [
    id 5
    label "fir"
    weight 3
  ]
  edge [
    source 0
    target 1
  ]
  edge [
    source 0
    target 2
  ]
  edge [
    source 1
    target 2
  ]
  edge [
    source 2
    target 3
  ]
  edge [
    source 2
    target 5
  ]
  edge [
    source 3
    target 4
  ]
  edge [
    source 4
    target 5
  ]
  edge [
    source 5
    target 5
  ]
]

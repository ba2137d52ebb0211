c problem clique
c method auto
c status optimal
s 4.5
v 1
v 2
v 3

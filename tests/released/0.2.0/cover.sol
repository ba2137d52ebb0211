c problem vertex-cover
c method auto
c status optimal
s 6
v elm
v oak
v "frêne"
v fir

c problem max-cut
c method auto
c status optimal
s 6
v elm
v "yew, old"
v fir

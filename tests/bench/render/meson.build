executable('time-render', 'time-render.c', dependencies: render)

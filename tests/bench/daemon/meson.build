executable('bare-timer', 'bare-timer.c', include_directories: root_include)

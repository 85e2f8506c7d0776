"""Studies of a girder deck: its statics, its modes, and what field tests say of its stiffness."""

"""Drawing debts as people and arrows. It says where things go; the app and the page paint them.

scene       what to draw: the people, the direct debts and the plan's circles
ladder      people as bars with straight arrows between them, where no arrows need cross
staircase   people on a diagonal, for debts that are too tangled for that
shapes      boxes, wires and frames on a grid of cells
picture     the best of these that fits a given room
"""

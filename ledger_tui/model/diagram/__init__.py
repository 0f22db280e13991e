"""Drawing debts as people and arrows. It says where things go; the app and the page paint them.

scene       what to draw: the people, the direct debts and the plan's circles
ladder      people as bars with straight arrows between them, where no arrows need cross
staircase   people on a diagonal, for debts that are too tangled for that
shapes      boxes, wires and frames on a grid of cells
lettering   names cut short, and amounts
picture     the best of these for a given room
fitting     all of a scene, its plan alone, or one circle
"""

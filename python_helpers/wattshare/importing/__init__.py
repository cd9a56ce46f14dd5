"""Turns the exports of other tools into the input files of a data folder."""

"""Deterioration forecasts, fault trees and inspection intervals."""

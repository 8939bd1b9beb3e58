"""The pages of what an instrument's fault puts in doubt. They stand under the equipment's address."""

from django.urls import path

from labapp.audit.views import recall

app_name = "recall"
urlpatterns = [
    path("equipment/<int:pk>/tests/", recall.recalled_tests, name="tests"),
    path("equipment/<int:pk>/certificates/", recall.recalled_certificates, name="certificates"),
    path("equipment/<int:pk>/recalls/<int:fault>/tests/", recall.recalled_tests, name="tests"),
    path("equipment/<int:pk>/recalls/<int:fault>/certificates/", recall.recalled_certificates, name="certificates"),
]

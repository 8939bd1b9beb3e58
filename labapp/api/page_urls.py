"""The pages on which people manage their API tokens."""

from django.urls import path

from labapp.api import views

app_name = "api_pages"
urlpatterns = [
    path("", views.tokens, name="tokens"),
    path("new/", views.make_token, name="make_token"),
    path("<int:pk>/revoke/", views.revoke_token, name="revoke_token"),
]
